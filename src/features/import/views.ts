import type { Encoding } from '../../sheets/sheet.js'
import type { ResultOf } from '../../web/views.js'
import { optional, required, resultOf, view } from '../../web/views.js'
import type { describeChange } from './describe.js'
import type { Fault } from './faults.js'
import type { ImportRequest, Preview } from './import.js'
import { controlsOf } from './reading-form.js'
import type { TableName } from './tables.js'

const shared = {
  tables: required<TableName[]>(),
  encodings: required<readonly Encoding[]>(),
  faults: required<Fault[]>(),
  faultCount: required<number>(),
}

export const importViews = {
  import: view('import/import', { ...shared, mayEmail: required<boolean>() }),
  preview: view('import/preview', {
    ...shared,
    reading: resultOf(controlsOf),
    /** Absent while a file is unclear or has faults. */
    plan: optional<Preview>(),
    details: required<(table: TableName) => ResultOf<typeof describeChange>[]>(),
    request: required<ImportRequest>(),
    packed: required<string>(),
    isMoved: required<boolean>(),
  }),
}
