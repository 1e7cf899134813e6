import { randomUUID } from 'node:crypto'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createSyncFn } from 'synckit'
import { inject, onTestFinished } from 'vitest'
import { Sqlite } from '../db/driver.js'

export const dialect = process.env.TEST_DIALECT

export function tempFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'menugate-test-'))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  return folder
}

/** The URL of a new database: a file, or a schema of its own. */
export function tempDatabase(kind = dialect) {
  if (kind === 'sqlite') return `file:${join(tempFolder(), 'test.db')}`
  return `${inject('postgresqlUrl')}?schema=test_${randomUUID().replaceAll('-', '')}`
}

export const schemaOf = (url) => new URL(url).searchParams.get('schema')

/** A connection of its own, as another program would have. It is synchronous on both databases. */
export function plainSql(url) {
  const { exec, rows, rowsOfEach, lineOf, close } = url.startsWith('file:') ? sqlite(url) : postgresql(url)
  onTestFinished(close)
  const all = (query, ...values) => rows(query, ...values).map((row) => Object.values(row)[0])
  /** Each whole table as a line for each row, which is far cheaper to fetch and compare than the rows themselves. */
  const textOfEach = (tables) =>
    rowsOfEach(
      tables.map(
        (table) => `SELECT string_agg(${lineOf(table)}, '\n') AS text FROM (SELECT * FROM ${table} ORDER BY 1) t`,
      ),
    ).map(([{ text }]) => text)
  return { exec, rows, rowsOfEach, textOfEach, all, one: (query, ...values) => all(query, ...values)[0] }
}

function sqlite(url) {
  const connection = new Sqlite(url.slice('file:'.length))
  const rows = (text, ...values) => connection.prepare(text).all(...values)
  return {
    exec: (text, ...values) => void (values.length ? connection.prepare(text).run(...values) : connection.exec(text)),
    rows,
    rowsOfEach: (queries) => queries.map((query) => rows(query)),
    lineOf(table) {
      const columns = connection.prepare(`SELECT * FROM ${table}`).columns()
      return `json_array(${columns.map(({ name }) => `"${name}"`)})`
    },
    close: () => void connection.close(),
  }
}

function postgresql(url) {
  const query = createSyncFn(new URL('postgresql-worker.js', import.meta.url), { timeout: 30_000 })
  const id = randomUUID()
  const rows = (text, ...values) => query(id, url, text, values)
  // The worker sends a list of queries in one round trip.
  return { exec: rows, rows, rowsOfEach: rows, lineOf: () => 't::text', close: () => void query(id) }
}
