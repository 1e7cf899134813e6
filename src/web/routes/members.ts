import { whyNotManageGroup, whyNotTouchMaster, whyNotUse } from '../../domain/rules.js'
import { findNonMembers, listMembers } from '../../operations/groups/find.js'
import { saveMembers } from '../../operations/groups/members.js'
import { render } from '../render.js'
import type { Screens } from '../screens.js'
import type { Visit } from '../visit.js'
import { groupPage } from './groups.js'

const EDIT = 'menugate.members.edit'

export function memberScreens({ page, post }: Screens): void {
  page('/groups/:id/members', ['menugate.groups.view', EDIT], show)
  post(
    '/groups/:id/members',
    EDIT,
    async (visit) => {
      const counts = await saveMembers(visit.context, visit.id, visit.body)
      return visit.done(visit.request.url, visit.t('members.saved', counts))
    },
    show,
  )
}

async function show(visit: Visit) {
  const { me, read, query } = visit
  const data = await groupPage(visit)
  const whyReadOnly = whyNotUse(me, EDIT) ?? whyNotManageGroup(me, data.group)
  return render(visit, 'groups/members', {
    ...data,
    whyReadOnly,
    list: await listMembers(read, data.group.id, query),
    candidates: query.find && !whyReadOnly ? await findNonMembers(read, data.group.id, query.find) : undefined,
    whyLocked: (master: { memberships: unknown[] }) =>
      whyNotTouchMaster(me, { isSuper: master.memberships.length > 0 }),
  })
}
