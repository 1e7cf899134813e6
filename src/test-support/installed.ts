import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import pg from 'pg'
import { inject, onTestFinished } from 'vitest'
import { migrationScript, shippedMigrations } from '../db/migrations.js'
import { openInstallation } from '../features/setup/install.js'
import { dialect, schemaOf, tempDatabase } from './databases.js'

/** `shape` changes with what a schema holds: its objects, columns, constraints, triggers, rights and statistics. */
const INSPECT = `
  WITH relation AS (
    SELECT c.oid, c.xmin, c.relkind FROM pg_depend d JOIN pg_class c ON c.oid = d.objid
    WHERE d.refclassid = 'pg_namespace'::regclass AND d.refobjid = to_regnamespace($1)
  ), versions AS (
    SELECT xmin FROM relation
    UNION ALL SELECT xmin FROM pg_namespace WHERE oid = to_regnamespace($1)
    UNION ALL SELECT xmin FROM pg_depend WHERE refclassid = 'pg_namespace'::regclass AND refobjid = to_regnamespace($1)
    UNION ALL SELECT xmin FROM pg_statistic WHERE starelid = ANY (ARRAY(SELECT oid FROM relation))
    UNION ALL SELECT xmin FROM pg_attribute WHERE attrelid = ANY (ARRAY(SELECT oid FROM relation))
    UNION ALL SELECT xmin FROM pg_index WHERE indrelid = ANY (ARRAY(SELECT oid FROM relation))
    UNION ALL SELECT xmin FROM pg_constraint WHERE conrelid = ANY (ARRAY(SELECT oid FROM relation))
    UNION ALL SELECT xmin FROM pg_trigger WHERE tgrelid = ANY (ARRAY(SELECT oid FROM relation))
    UNION ALL SELECT p.xmin FROM pg_depend d JOIN pg_proc p ON p.oid = d.objid
      WHERE d.refclassid = 'pg_namespace'::regclass AND d.refobjid = to_regnamespace($1)
  )
  SELECT (SELECT count(*) || ' ' || sum(xmin::text::bigint) FROM versions) AS shape,
    (SELECT string_agg(oid::regclass::text, ', ') FROM relation WHERE relkind = 'r' AND pg_relation_size(oid) > 0) AS used`

async function install(url) {
  await (await openInstallation(url)).close()
  return url
}

// Prisma's plans name their schema, so a new schema takes the name of one that is done with, and needs no new plans.
const discarded = new Set()

/** A test's end does this too. Call it sooner only in a test that goes through many databases. */
export function discardDatabase(url) {
  if (dialect === 'postgresql') discarded.add(url)
}

/** The URL of a copy of a new installation, which the product makes once in each process. */
export const installedDatabase = await (dialect === 'sqlite' ? sqliteCopier() : postgresqlCopier())

async function sqliteCopier() {
  const folder = mkdtempSync(join(tmpdir(), 'menugate-test-'))
  await install(`file:${folder}/template.db`)
  const bytes = readFileSync(`${folder}/template.db`)
  rmSync(folder, { recursive: true })

  return async () => {
    const url = tempDatabase()
    writeFileSync(url.slice('file:'.length), bytes, { mode: 0o600 })
    return url
  }
}

/** A schema cannot be copied, so its tables are made again, or used again, and then filled with triggers off. */
async function postgresqlCopier() {
  const server = new pg.Pool({ connectionString: inject('postgresqlUrl'), allowExitOnIdle: true }).on('error', () => {})
  const template = schemaOf(await install(tempDatabase()))
  const { rows } = await server.query(
    `SELECT format('DELETE FROM %2$I; INSERT INTO %2$I SELECT * FROM %1$I.%2$I;', schemaname, tablename) AS sql
       FROM pg_tables WHERE schemaname = $1
     UNION ALL SELECT format('SELECT setval(%L, %s, %L);', sequencename, coalesce(last_value, start_value), last_value IS NOT NULL)
       FROM pg_sequences WHERE schemaname = $1`,
    [template],
  )
  const create = shippedMigrations.map((name) => migrationScript(name, 'postgresql')).join('\n')
  const fill = rows.map(({ sql }) => sql).join('\n')

  const shapes = new Map()
  const inspect = async (schema) => (await server.query({ name: 'inspect', text: INSPECT, values: [schema] })).rows[0]

  return async () => {
    const [url = tempDatabase()] = discarded
    discarded.delete(url)
    const schema = schemaOf(url)
    onTestFinished(() => discardDatabase(url))
    const { shape, used } = await inspect(schema)
    const enter = `SET LOCAL search_path = ${schema}, pg_temp; SET LOCAL session_replication_role = replica`
    // Not DELETE, after which the order of a table's rows would depend on the tests that came before.
    const emptied = `${enter}; TRUNCATE ${used} CASCADE`
    const made = `CREATE SCHEMA IF NOT EXISTS ${schema}; ALTER SCHEMA ${schema} RENAME TO ${schemaOf(tempDatabase())};
      CREATE SCHEMA ${schema}; ${enter}; ${create}`
    await server.query(`${shape === shapes.get(schema) ? emptied : made}; ${fill}`)
    shapes.set(schema, (await inspect(schema)).shape)
    return url
  }
}
