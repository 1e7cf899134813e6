import { whyNotChangeGrants, whyNotManageAction, whyNotUse } from '../../access/policy.js'
import type { RequestContext } from '../../web/context.js'
import { render } from '../../web/render.js'
import type { Screens } from '../../web/screens.js'
import { keepingInput } from '../keep-input.js'
import { columnsWithActions } from '../menu/queries.js'
import { saveGrants } from './grants.js'
import { groupPage } from './group-routes.js'
import { listGrants } from './queries.js'
import { groupsViews } from './views.js'

const EDIT = 'menugate.grants.edit'

export function grantScreens(screens: Screens): void {
  const { page, post } = keepingInput(screens)
  page('/groups/:id/actions', ['menugate.groups.view', EDIT], show)
  post(
    '/groups/:id/actions',
    EDIT,
    async (ctx) => {
      const counts = await saveGrants(ctx.author, ctx.id, ctx.body)
      const message = counts.added + counts.removed > 0 ? ctx.t('grants.saved', counts) : ctx.t('common.unchanged')
      return ctx.done(ctx.url(`/groups/${ctx.id}/actions`), message)
    },
    show,
  )
}

async function show(ctx: RequestContext) {
  const { me, read } = ctx
  const data = await groupPage(ctx)
  const { id, actions } = data.group
  return render(ctx, groupsViews.actions, {
    ...data,
    columns: (await columnsWithActions(read)).filter((column) => column.actions.length > 0),
    grants: new Map((await listGrants(read, id)).map((grant) => [grant.actionKey, grant])),
    initial: { action: actions, shown: actions },
    whyReadOnly: whyNotUse(me, EDIT) ?? whyNotChangeGrants(me, id),
    isLocked: (key: string) => whyNotManageAction(me, key) !== undefined,
  })
}
