import { setImmediate as breathe } from 'node:timers/promises'
import { stringify } from 'csv-stringify/sync'
import { markForCsv, markForWorkbook } from './literals.js'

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

export async function workbookOf(listings: Listing[]): Promise<Buffer> {
  const sheets = []
  for (const { name, columns, pages } of listings) {
    const data: (string | null | { value: string; fontWeight: 'bold' })[][] = [
      columns.map((value) => ({ value, fontWeight: 'bold' })),
    ]
    for await (const rows of pages) {
      for (const row of rows) data.push(columns.map((column) => workbookText(row[column] ?? '') || null))
      await breathe()
    }
    sheets.push({ sheet: name, data, stickyRowsCount: 1, columns: columns.map(() => ({ width: 20 })) })
  }
  const { default: writeXlsxFile } = await import('write-excel-file/node')
  return writeXlsxFile(sheets).toBuffer()
}

/** The format reads _x0041_ as A, and the library drops characters that XML discourages. */
function workbookText(text: string): string {
  return markForWorkbook(text).replace(/_(?=x[\da-fA-F]{4}_)|[\p{Noncharacter_Code_Point}\ufffd]/gu, (found) =>
    found
      .split('')
      .map((unit) => `_x${unit.charCodeAt(0).toString(16).padStart(4, '0')}_`)
      .join(''),
  )
}
