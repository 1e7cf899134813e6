import { found } from '../../domain/errors.js'
import { effectiveListing, tableListing } from '../../operations/transfer/export.js'
import {
  actionListing,
  eventListing,
  groupListing,
  signInListing,
  staffListing,
} from '../../operations/transfer/lists.js'
import { tableNames } from '../../operations/transfer/tables.js'
import { sendCsv, sendWorkbook } from '../downloads.js'
import { render } from '../render.js'
import type { Screens } from '../screens.js'

const EXPORT = 'menugate.data.export'

export function exportScreens({ page }: Screens): void {
  page('/export', EXPORT, (visit) =>
    render(visit, 'transfer/export', { title: visit.t('export.title'), tables: tableNames }),
  )

  page('/export/download', EXPORT, async (visit) => {
    const { table } = visit.query
    if (table === 'effective') return sendCsv(visit, effectiveListing(visit.read))
    if (table) return sendCsv(visit, tableListing(visit.read, found(tableNames.find((name) => name === table))))
    return sendWorkbook(visit, 'menugate', (client) => tableNames.map((name) => tableListing(client, name)))
  })

  // A list's export needs only what the list itself needs.
  page('/staff/export', 'menugate.staff.view', async (visit) => sendCsv(visit, staffListing(visit.read, visit.query)))
  page('/groups/export', 'menugate.groups.view', async (visit) =>
    sendCsv(visit, await groupListing(visit.read, visit.query)),
  )
  page('/actions/export', 'menugate.actions.view', async (visit) =>
    sendCsv(visit, await actionListing(visit.read, visit.query)),
  )
  page('/columns/export', ['menugate.actions.view', 'menugate.actions.edit'], async (visit) =>
    sendCsv(visit, tableListing(visit.read, 'columns')),
  )
  page('/sessions/export', 'menugate.sessions.edit', async (visit) => sendCsv(visit, signInListing(visit.read)))
  page('/audit/export', 'menugate.audit.view', async (visit) =>
    sendCsv(visit, eventListing(visit.read, visit.query, visit.site.timeZone)),
  )
}
