import { columnsWithActions } from '../../operations/catalog/find.js'
import { findBreaches } from '../../operations/duties/breaches.js'
import { createConflict, deleteConflict, getConflict, listConflicts } from '../../operations/duties/conflicts.js'
import { pageOf } from '../../operations/paging.js'
import { tableListing } from '../../operations/transfer/export.js'
import { sendCsv } from '../downloads.js'
import { render } from '../render.js'
import type { Screens } from '../screens.js'

const EDIT = 'menugate.conflicts.edit'

export function conflictScreens({ page, form }: Screens): void {
  form(
    '/conflicts',
    EDIT,
    async (visit) =>
      render(visit, 'conflicts/list', {
        title: visit.t('conflicts.title'),
        conflicts: await listConflicts(visit.read),
        list: await pageOf(visit.query.page, await findBreaches(visit.read)),
        columns: await columnsWithActions(visit.read),
      }),
    async (visit) => {
      await createConflict(visit.context, visit.body)
      return visit.done(visit.url('/conflicts'), visit.t('common.created'))
    },
  )

  page('/conflicts/export', EDIT, async (visit) => sendCsv(visit, tableListing(visit.read, 'conflicts')))

  form(
    '/conflicts/:id/delete',
    EDIT,
    async (visit) =>
      render(visit, 'confirm', {
        title: visit.t('confirm.delete', { name: (await getConflict(visit.read, visit.id)).name }),
        crumbs: [[visit.t('conflicts.title'), visit.url('/conflicts')]],
        effects: [visit.t('conflicts.deleteEffect')],
        button: visit.t('common.delete'),
      }),
    async (visit) => {
      await deleteConflict(visit.context, visit.id)
      return visit.done(visit.url('/conflicts'), visit.t('common.deleted'))
    },
  )
}
