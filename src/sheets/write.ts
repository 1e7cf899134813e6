import { setImmediate as breathe } from 'node:timers/promises'
import { stringify } from 'csv-stringify/sync'
import { markForCsv } from './literals.js'

export interface Listing {
  name: string
  columns: readonly string[]
  pages: AsyncIterable<Record<string, string>[]> | Iterable<Record<string, string>[]>
}

/** Excel needs the byte-order mark to read UTF-8. A pipe gets neither that nor carriage returns. */
export async function* csvOf({ columns, pages }: Listing, reader: 'excel' | 'pipe' = 'excel'): AsyncGenerator<string> {
  // Quoted at semicolons too, where a European Excel would split the cell and could find a formula in the rest.
  const options = { record_delimiter: reader === 'excel' ? '\r\n' : '\n', quoted_match: /[;\t\r\n]/ }
  yield (reader === 'excel' ? '\ufeff' : '') + stringify([columns], options)
  for await (const rows of pages) {
    const cells = rows.map((row) => columns.map((column) => markForCsv(row[column] ?? '')))
    if (cells.length > 0) yield stringify(cells, options)
    await breathe()
  }
}
