import { whyNotChangeLeads } from '../../access/policy.js'
import type { RequestContext } from '../../web/context.js'
import { render } from '../../web/render.js'
import type { Screens } from '../../web/screens.js'
import { keepingInput } from '../keep-input.js'
import { groupPage } from './group-routes.js'
import { listLeads, saveLeads } from './leads.js'
import { groupsViews } from './views.js'

const EDIT = 'menugate.members.edit'

export function leadScreens(screens: Screens): void {
  const { page, post } = keepingInput(screens)
  page('/groups/:id/leads', ['menugate.groups.view', EDIT], show)
  post(
    '/groups/:id/leads',
    EDIT,
    async (ctx) => {
      await saveLeads(ctx.author, ctx.id, ctx.body)
      return ctx.done(ctx.url(`/groups/${ctx.id}/leads`), ctx.t('common.saved'))
    },
    show,
  )
}

async function show(ctx: RequestContext) {
  const data = await groupPage(ctx)
  const leads = await listLeads(ctx.read, ctx.id)
  return render(ctx, groupsViews.leads, { ...data, leads, whyReadOnly: whyNotChangeLeads(ctx.me, data.group) })
}
