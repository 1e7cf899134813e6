import { findBreaches } from '../../access/duties.js'
import { seesMemberships } from '../../access/visibility.js'
import { pageOf } from '../../common/paging.js'
import { sendCsv } from '../../web/downloads.js'
import { render } from '../../web/render.js'
import type { Screens } from '../../web/screens.js'
import { confirmView } from '../../web/views.js'
import { tableListing } from '../export/export.js'
import { columnsWithActions } from '../menu/queries.js'
import { createConflict, deleteConflict, listConflicts, nameOfConflict } from './conflicts.js'
import { dutiesViews } from './views.js'

const EDIT = 'menugate.conflicts.edit'

export function conflictScreens({ page, form }: Screens): void {
  form(
    '/conflicts',
    EDIT,
    async (ctx) =>
      render(ctx, dutiesViews.list, {
        title: ctx.t('conflicts.title'),
        labels: { action: ctx.t('conflicts.first') },
        conflicts: await listConflicts(ctx.read),
        list: await pageOf(ctx.query.page, await findBreaches(ctx.read)),
        namesGroups: seesMemberships(ctx.me),
        columns: await columnsWithActions(ctx.read),
      }),
    async (ctx) => {
      await createConflict(ctx.author, ctx.body)
      return ctx.done(ctx.url('/conflicts'), ctx.t('common.created'))
    },
  )

  page('/conflicts/export', EDIT, async (ctx) => sendCsv(ctx, tableListing(ctx.read, 'conflicts')))

  form(
    '/conflicts/:id/delete',
    EDIT,
    async (ctx) =>
      render(ctx, confirmView, {
        title: ctx.t('confirm.delete', { name: await nameOfConflict(ctx.read, ctx.id) }),
        crumbs: [[ctx.t('conflicts.title'), ctx.url('/conflicts')]],
        effects: [ctx.t('conflicts.deleteEffect')],
        button: ctx.t('common.delete'),
      }),
    async (ctx) => {
      await deleteConflict(ctx.author, ctx.id)
      return ctx.done(ctx.url('/conflicts'), ctx.t('common.deleted'))
    },
  )
}
