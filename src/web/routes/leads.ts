import { whyNotChangeLeads } from '../../domain/rules.js'
import { listLeads, saveLeads } from '../../operations/groups/leads.js'
import { render } from '../render.js'
import type { Screens } from '../screens.js'
import type { Visit } from '../visit.js'
import { groupPage } from './groups.js'

const EDIT = 'menugate.members.edit'

export function leadScreens({ page, post }: Screens): void {
  page('/groups/:id/leads', ['menugate.groups.view', EDIT], show)
  post(
    '/groups/:id/leads',
    EDIT,
    async (visit) => {
      await saveLeads(visit.context, visit.id, visit.body)
      return visit.done(visit.url(`/groups/${visit.id}/leads`), visit.t('common.saved'))
    },
    show,
  )
}

async function show(visit: Visit) {
  const data = await groupPage(visit)
  const leads = await listLeads(visit.read, visit.id)
  return render(visit, 'groups/leads', { ...data, leads, whyReadOnly: whyNotChangeLeads(visit.me, data.group) })
}
