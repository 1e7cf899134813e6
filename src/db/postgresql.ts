import { PrismaPg } from '@prisma/adapter-pg'
import type pg from 'pg'
import { SetupError } from '../common/errors.js'
import { digest } from '../common/tokens.js'
import { type Backend, errorFormat, type Role } from './connection.js'
import type { PrismaClient } from './generated/client.js'
import { PrismaClient as PostgresqlClient } from './generated-postgresql/client.js'
import {
  explainFailure,
  LIST_APPLIED,
  MIGRATION_WAIT_MS,
  type MigrationRow,
  migrationScript,
  pendingMigrations,
} from './migrations.js'
import { clientWith, type ServerSettings } from './postgresql-client.js'
import { type PostgresqlUrl, readPostgresqlUrl } from './postgresql-url.js'
import { postgresqlLock } from './write-lock.js'

// The default is for a session of our own, and the other for one transaction through a pooler.
const readOnly = { default_transaction_read_only: 'on', transaction_read_only: 'on' }

// query_timeout is the client's own clock, so it also covers a server that has stopped answering.
const roles: Record<Role | 'migrator', Pick<pg.PoolConfig, 'max' | 'query_timeout'> & { settings: ServerSettings }> = {
  reader: { max: 8, query_timeout: 4000, settings: { ...readOnly, statement_timeout: 4000 } },
  writer: {
    max: 1,
    query_timeout: 60_000,
    // A frozen process must not keep the write lock for ever.
    settings: { lock_timeout: 1000, idle_in_transaction_session_timeout: 120_000 },
  },
  snapshot: { max: 1, query_timeout: 60_000, settings: readOnly },
  migrator: { settings: { lock_timeout: MIGRATION_WAIT_MS, statement_timeout: 0 } },
}

export async function openPostgresql(given: string): Promise<Backend> {
  let url = readPostgresqlUrl(given)
  try {
    await migrate(url).catch((error) => {
      if (!url.withoutTls || !/does not support SSL/.test(error.message)) throw error
      url = { ...url, connectionString: url.withoutTls }
      return migrate(url)
    })
  } catch (cause) {
    throw new SetupError(`Cannot open the database ${url.label}: ${explain(cause as NodeJS.ErrnoException)}`, { cause })
  }

  const factoryOf = (role: Role) => new PrismaPg(configure(url, role), { schema: url.schema })
  // Both clients are generated from one schema, so SQLite's types stand for both.
  const clientOf = (adapter: PrismaPg) => new PostgresqlClient({ adapter, errorFormat }) as unknown as PrismaClient

  return {
    dialect: 'postgresql',
    connect: async (role) => clientOf(factoryOf(role)),
    async connectReader() {
      // Connected here, so that prepared reads can share its pool.
      const factory = factoryOf('reader')
      const adapter = await factory.connect()
      const pool = adapter.underlyingDriver()
      const client = clientOf(Object.assign(factory, { connect: async () => adapter }))
      return {
        client,
        prepare({ text }) {
          const name = `menugate ${digest(text).slice(0, 16)}`
          return async (keys) =>
            (await pool.query({ name, text, values: keys ? [keys] : [], rowMode: 'array' })).rows[0]?.[0]
        },
        async close() {
          await client.$disconnect()
          if (!pool.ending) await pool.end()
        },
      }
    },
    lock: postgresqlLock,
  }
}

function configure({ connectionString, schema, timeouts }: PostgresqlUrl, role: keyof typeof roles) {
  const { settings, ...config } = roles[role]
  // Prisma sends times with no zone, and raw queries name no schema.
  const always = { timezone: "'UTC'", datestyle: 'ISO', jit: 'off', search_path: `"${schema}", pg_temp` }
  return {
    connectionString,
    fallback_application_name: 'menugate',
    connectionTimeoutMillis: 4000,
    keepAlive: true,
    Client: clientWith({ ...always, ...settings, ...timeouts }),
    ...config,
  }
}

function explain(error: NodeJS.ErrnoException): string {
  const { message, code = '' } = error
  if (code === 'ERR_TLS_CERT_ALTNAME_INVALID')
    return `${message}. Use a name that the certificate has, or sslmode=verify-ca with sslrootcert=FILE.`
  if (/SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)/.test(code))
    return `${message}. Name its authority's certificate with sslrootcert=FILE, or use sslmode=require alone to encrypt without checking.`
  return explainFailure(error)
}

async function migrate(url: PostgresqlUrl): Promise<void> {
  const { schema } = url
  const { Client, ...config } = configure(url, 'migrator')
  const client = new Client(config)
  const value = async (sql: string, ...parameters: string[]) =>
    (await client.query({ text: sql, values: parameters, rowMode: 'array' })).rows[0]?.[0]
  const hasSchema = () => value('SELECT 1 FROM pg_namespace WHERE nspname = $1', schema)
  const applied = async (): Promise<MigrationRow[]> =>
    (await value("SELECT 1 FROM pg_tables WHERE schemaname = $1 AND tablename = '_prisma_migrations'", schema))
      ? (await client.query(LIST_APPLIED)).rows
      : []

  /** In another zone ended memberships would still give access, and in another schema the tables are not ours. */
  async function checkSettings() {
    const zone = await value('SHOW timezone')
    if (zone !== 'UTC') throw new Error(`its time zone stays ${zone} when set to UTC. Check any proxy in between.`)
    if ((await value('SELECT current_schema')) !== schema)
      throw new Error(
        `the user needs USAGE on the schema ${schema}, and any proxy in between must allow SET search_path.`,
      )
  }

  // A lost connection also fails the running query, which reports it.
  client.on('error', () => {})
  try {
    await client.connect()
    // By itself: a pooler that allows no transaction hangs up, and its reason is lost if more was already sent.
    await client.query('BEGIN')
    if ((await value('SHOW server_encoding')) !== 'UTF8') throw new Error('its encoding must be UTF8.')
    if (await hasSchema()) await checkSettings()
    const isCurrent = pendingMigrations(await applied()).length === 0
    await client.query('COMMIT')
    if (isCurrent) return

    // Asked again under the lock, so processes that start together migrate once. The lock is the transaction's,
    // because a pooler keeps the session.
    await client.query('BEGIN ISOLATION LEVEL READ COMMITTED')
    await value('SELECT pg_advisory_xact_lock(hashtext($1))', `menugate ${schema}`)
    // Not IF NOT EXISTS, which needs the right to create schemas even where this one is there.
    if (!(await hasSchema())) await client.query(`CREATE SCHEMA "${schema}"`)
    await checkSettings()
    for (const name of pendingMigrations(await applied())) await client.query(migrationScript(name, 'postgresql'))
    await client.query('COMMIT')
  } finally {
    await client.end()
  }
}
