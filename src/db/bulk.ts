import { inSlices } from '../common/slices.js'
import { type Client, isPostgresql } from './connection.js'

// Rows travel as one JSON parameter. Prisma's createMany is slow at binding many.
// Table and column names come from the calling code, never from input.

export type BulkRow = Record<string, string | number | boolean | Date | null>

/** Every row has the same columns. With `returning`, gives that column of the new rows, in order. */
export async function insertRows(tx: Client, table: string, rows: BulkRow[], returning?: string): Promise<number[]> {
  const ids: number[] = []
  await inSlices(rows, async (slice) => {
    const columns = columnsOf(slice)
    const sql = `INSERT INTO "${table}" (${columns.map(quote)}) ${selectFrom(tx, table, columns)}`
    if (!returning) return void (await tx.$executeRawUnsafe(sql, jsonOf(tx, slice)))
    const made = await tx.$queryRawUnsafe<{ id: bigint }[]>(`${sql} RETURNING "${returning}" AS id`, jsonOf(tx, slice))
    // Ids rise with the rows, but RETURNING promises no order.
    ids.push(...made.map(({ id }) => Number(id)).sort((a, b) => a - b))
  })
  return ids
}

/** The rows are found by the `key` columns, and the other columns are set. */
export function updateRows(tx: Client, table: string, key: string[], rows: BulkRow[]): Promise<void> {
  return inSlices(rows, async (slice) => {
    const columns = columnsOf(slice)
    const assignments = columns
      .filter((column) => !key.includes(column))
      .map((column) => `"${column}" = given."${column}"`)
    const isSame = key.map((column) => `"${table}"."${column}" = given."${column}"`).join(' AND ')
    await tx.$executeRawUnsafe(
      `UPDATE "${table}" SET ${assignments} FROM (${selectFrom(tx, table, columns)}) AS given WHERE ${isSame}`,
      jsonOf(tx, slice),
    )
  })
}

export function deleteRows(tx: Client, table: string, keys: BulkRow[]): Promise<void> {
  return inSlices(keys, async (slice) => {
    const columns = columnsOf(slice)
    await tx.$executeRawUnsafe(
      `DELETE FROM "${table}" WHERE (${columns.map(quote)}) IN (${selectFrom(tx, table, columns)})`,
      jsonOf(tx, slice),
    )
  })
}

export async function columnNames(client: Client, table: string): Promise<string[]> {
  const rows = await (isPostgresql(client)
    ? client.$queryRaw<
        { name: string }[]
      >`SELECT attname::text AS name FROM pg_attribute WHERE attrelid = to_regclass(${table})`
    : client.$queryRaw<{ name: string }[]>`SELECT name FROM pragma_table_info(${table})`)
  return rows.map(({ name }) => name)
}

const quote = (column: string) => `"${column}"`
const columnsOf = ([first]: BulkRow[]) => Object.keys(first ?? {})

function selectFrom(tx: Client, table: string, columns: string[]): string {
  if (isPostgresql(tx)) return `SELECT ${columns.map(quote)} FROM json_populate_recordset(NULL::"${table}", $1::json)`
  return `SELECT ${columns.map((column, index) => `value ->> ${index} AS "${column}"`)} FROM jsonb_each(?)`
}

/** As Prisma writes it, because SQLite compares times as text. */
export const storedTime = (time: Date) => time.toISOString().replace('Z', '+00:00')

/** PostgreSQL converts objects by the table's own types. SQLite needs no types, and reads arrays faster. */
function jsonOf(tx: Client, rows: BulkRow[]): string {
  if (isPostgresql(tx)) return JSON.stringify(rows)
  const columns = columnsOf(rows)
  const stored = (value: BulkRow[string] | undefined) => (value instanceof Date ? storedTime(value) : value)
  return JSON.stringify(rows.map((row) => columns.map((column) => stored(row[column]))))
}
