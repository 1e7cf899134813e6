import { readFileSync, statSync } from 'node:fs'
import { expect, test } from 'vitest'
import { startApp } from '../test-support/app.js'
import { openDatabase } from './database.js'

test("a failing transaction shows nobody its rows and takes nobody's write with it", async () => {
  const { db, all, file } = await startApp()
  let other
  const failing = db.transaction(async (tx) => {
    await tx.groupManager.create({ data: { name: 'rolled back' } })
    other = db.transaction((next) => next.groupManager.create({ data: { name: 'kept' } }))
    throw new Error(`the reader saw ${await db.read.groupManager.count()}`)
  })
  await expect(failing).rejects.toThrow('the reader saw 1')
  await other
  expect(all('SELECT groupname FROM groupmanager WHERE groupid > 1')).toEqual(['kept'])
  expect(await db.transaction((tx) => tx.$queryRaw`PRAGMA synchronous`)).toEqual([{ synchronous: 2n }])
  expect(statSync(file).mode & 0o077).toBe(0)
})

test('the schema and the migrations have the same tables, columns and indexes', async () => {
  const { sql, all } = await startApp()
  const schema = readFileSync('prisma/schema.prisma', 'utf8')
  const types = { Int: 'INTEGER', String: 'TEXT', Boolean: 'BOOLEAN', DateTime: 'DATETIME', BigInt: 'BIGINT' }
  const tables = []
  for (const [, model] of schema.matchAll(/^model \w+ \{(.*?)^\}/gms)) {
    const table = /@@map\("(\w+)"\)/.exec(model)[1]
    tables.push(table)
    const fields = [...model.matchAll(/^ {2}(\w+) +(\w+)(\??)(.*)$/gm)]
      .filter(([, , type]) => type in types)
      .map(([, name, type, optional, rest]) => ({
        name,
        column: /@map\("(\w+)"/.exec(rest)?.[1] ?? name,
        type,
        optional,
        rest,
      }))
    const columns = sql
      .pragma(`table_info(${table})`)
      .map((column) => `${column.name} ${column.type} ${!column.notnull} ${column.dflt_value !== null}`)
    expect(columns.sort()).toEqual(
      fields
        .map(
          ({ column, type, optional, rest }) =>
            `${column} ${types[type]} ${Boolean(optional)} ${/@default\((?!auto)/.test(rest)}`,
        )
        .sort(),
    )

    const columnOf = (name) => fields.find((field) => field.name === name).column
    const indexes = [
      ...fields.filter(({ rest }) => rest.includes('@unique')).map(({ column }) => `${table}_${column}_key`),
      ...[...model.matchAll(/@@(index|unique)\(\[(.*?)\]/g)].map(
        ([, kind, names]) =>
          `${table}_${names.split(', ').map(columnOf).join('_')}_${kind === 'index' ? 'idx' : 'key'}`,
      ),
    ]
    expect(all("SELECT name FROM pragma_index_list(?) WHERE origin = 'c'", table).sort()).toEqual(indexes.sort())
  }
  expect(
    all(
      "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT IN ('sqlite_sequence', '_prisma_migrations')",
    ).sort(),
  ).toEqual(tables.sort())
})

test('a database from a newer release is refused', async () => {
  const { sql, file } = await startApp()
  sql.exec("INSERT INTO _prisma_migrations (id, checksum, migration_name) VALUES ('x', 'x', '9999_future')")
  await expect(openDatabase(`file:${file}`)).rejects.toThrow(/9999_future.*Upgrade/)
})
