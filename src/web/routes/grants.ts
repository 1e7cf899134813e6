import { whyNotChangeGrants, whyNotManageAction, whyNotUse } from '../../domain/rules.js'
import { columnsWithActions } from '../../operations/catalog/find.js'
import { listGrants } from '../../operations/groups/find.js'
import { saveGrants } from '../../operations/groups/grants.js'
import { render } from '../render.js'
import type { Screens } from '../screens.js'
import type { Visit } from '../visit.js'
import { groupPage } from './groups.js'

const EDIT = 'menugate.grants.edit'

export function grantScreens({ page, post }: Screens): void {
  page('/groups/:id/actions', ['menugate.groups.view', EDIT], show)
  post(
    '/groups/:id/actions',
    EDIT,
    async (visit) => {
      const counts = await saveGrants(visit.context, visit.id, visit.body)
      const message = counts.added + counts.removed > 0 ? visit.t('grants.saved', counts) : visit.t('common.unchanged')
      return visit.done(visit.url(`/groups/${visit.id}/actions`), message)
    },
    show,
  )
}

async function show(visit: Visit) {
  const { me, read } = visit
  const data = await groupPage(visit)
  const { id, actions } = data.group
  return render(visit, 'groups/actions', {
    ...data,
    columns: (await columnsWithActions(read)).filter((column) => column.actions.length > 0),
    grants: new Map((await listGrants(read, id)).map((grant) => [grant.actionKey, grant])),
    initial: { action: actions, shown: actions },
    whyReadOnly: whyNotUse(me, EDIT) ?? whyNotChangeGrants(me, id),
    isLocked: (key: string) => whyNotManageAction(me, key) !== undefined,
  })
}
