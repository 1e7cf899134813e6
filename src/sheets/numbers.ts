import { format, isDateFormat } from 'numfmt'
import { DAY_MS } from '../domain/limits.js'

const DAYS_BETWEEN_EPOCHS = 1462

/** A workbook's number as text: a date in ISO order, and digits with the zeros that their format shows. */
export function numberText(value: number, pattern: string | number, isFrom1904: boolean): string {
  if (!Number.isFinite(value)) return '#NUM!'
  if (isDate(pattern)) return serialDate(value + (isFrom1904 ? DAYS_BETWEEN_EPOCHS : 0))
  // Excel keeps 15 digits and has already zeroed the rest, so this is given the form that importing refuses.
  if (Math.abs(value) >= 1e15) return value.toExponential(2).toUpperCase()
  const isPadded = typeof pattern === 'string' && /^0{2}[0\\ -]*$/.test(pattern)
  return isPadded ? format(pattern, value) : String(Number(value.toPrecision(15)))
}

export function serialDate(days: number): string {
  const date = new Date(Date.UTC(1899, 11, 30) + Math.round((days * DAY_MS) / 1000) * 1000)
  return Number.isNaN(date.getTime())
    ? '#NUM!'
    : date
        .toISOString()
        .replace(/(T00:00:00)?\.000Z$/, '')
        .replace('T', ' ')
}

function isDate(pattern: string | number): boolean {
  if (typeof pattern === 'string') return isDateFormat(pattern)
  // The built-in date formats, of which 27 to 36 and 50 to 58 are the East Asian ones.
  return (pattern >= 14 && pattern <= 22) || (pattern >= 27 && pattern <= 36) || (pattern >= 50 && pattern <= 58)
}
