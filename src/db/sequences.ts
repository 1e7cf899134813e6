import { type Client, isPostgresql } from './connection.js'

// The highest id that a table has ever given. It is never given again, because the audit log still refers to it.

export async function lastId(client: Client, table: string, column: string): Promise<number> {
  const [row] = await (isPostgresql(client)
    ? client.$queryRaw<
        { seq: bigint | null }[]
      >`SELECT pg_sequence_last_value(pg_get_serial_sequence(${table}, ${column})) AS seq`
    : client.$queryRaw<{ seq: bigint }[]>`SELECT seq + 0 AS seq FROM sqlite_sequence WHERE name = ${table}`)
  return Number(row?.seq ?? 0)
}

export async function raiseLastId(tx: Client, table: string, column: string, id: number): Promise<void> {
  if (id <= (await lastId(tx, table, column))) return
  if (isPostgresql(tx))
    return void (await tx.$executeRaw`SELECT setval(pg_get_serial_sequence(${table}, ${column}), ${id})`)
  await tx.$executeRaw`DELETE FROM sqlite_sequence WHERE name = ${table}`
  await tx.$executeRaw`INSERT INTO sqlite_sequence (name, seq) VALUES (${table}, CAST(${id} AS INTEGER))`
}
