import type { DateOrder } from '../../common/dates.js'
import { orderShownBy, withYearFirst } from '../../common/dates.js'
import type { Problem } from '../../common/errors.js'
import { fullName } from '../../common/names.js'
import { inSlices } from '../../common/slices.js'
import { readLiteral } from '../../sheets/literals.js'
import type { SheetRow } from '../../sheets/sheet.js'
import { hasText } from '../../sheets/sheet.js'
import { isNever } from './cells.js'
import { isDumpedNull } from './classic.js'
import type { Fault } from './faults.js'
import { faultAt } from './faults.js'
import type { Source } from './sources.js'
import { readState } from './states.js'
import type { Row } from './tables.js'
import { AT_SOURCE, tables } from './tables.js'

/** A row's text under Menugate's own column names. Nothing, if it is too damaged to say which record it is. */
export function cellsOf(source: Source, { number, cells }: SheetRow, faults: Fault[]): Row | undefined {
  const at = { source, number }
  if (cells.length > source.width && cells.slice(source.width).some(hasText))
    return void faults.push(faultAt(at, { code: 'extraCells' }))

  const row: Row = {}
  let isIdentified = true
  for (const [column, { index, dates }] of source.columns) {
    const cell = cells[index]
    // A row that ends early says nothing about its last columns.
    if (cell === undefined) continue
    const text = textOf(source, cell, dates)
    if (typeof text === 'string') {
      row[column] = text
    } else if (text) {
      faults.push(faultAt(at, text, column))
      isIdentified &&= !tables[source.table].key.includes(column)
    }
  }
  for (const { column, index, heading } of source.states) {
    const text = textOf(source, cells[index] ?? '')
    const state =
      typeof text === 'string' && (column !== 'disabled' || text !== AT_SOURCE) ? readState(column, text) : text
    if (typeof state === 'object') faults.push(faultAt(at, state, heading))
    else if (state && row.disabled !== 'yes') row.disabled = state
  }
  if (!row.truename && (row.firstname || row.lastname)) row.truename = fullName(row.firstname, row.lastname)
  if (row.expires) row.expires = endOf(row.expires)
  return isIdentified ? row : undefined
}

/** Nothing for a date whose order is still being asked. */
function textOf({ isDump }: Source, cell: string, dates?: DateOrder | ''): string | Problem | undefined {
  const text = readLiteral(cell)
  if (typeof text !== 'string') return text
  if (isDump && isDumpedNull(text)) return ''
  const shown = dates === undefined ? undefined : orderShownBy(text)
  if (!shown) return text
  if (!dates) return shown === 'either' ? undefined : text
  return shown === 'either' || shown === dates
    ? withYearFirst(text, dates)
    : { code: 'otherDateOrder', detail: text.slice(0, 100) }
}

const FILE_TIME_EPOCH = Date.UTC(1601, 0, 1)

function endOf(text: string): string {
  if (isNever(text)) return ''
  // Active Directory counts tenths of a microsecond since 1601.
  return /^1\d{17}$/.test(text) ? new Date(FILE_TIME_EPOCH + Number(text.slice(0, -4))).toISOString() : text
}

/** csvde writes any text that is not ASCII as X'…', its UTF-8 in hexadecimal. */
export async function decodeHex({ rows, columns }: Source): Promise<void> {
  await inSlices(rows, (slice) => {
    for (const { cells } of slice)
      for (const { index } of columns.values()) {
        const hex = /^X'((?:[\da-f]{2})+)'$/i.exec(cells[index] ?? '')?.[1]
        if (hex) cells[index] = Buffer.from(hex, 'hex').toString()
      }
  })
}
