import { PrismaPg } from '@prisma/adapter-pg'
import pg from 'pg'
import { SetupError } from '../domain/errors.js'
import type { Backend, Role } from './connection.js'
import type { PrismaClient } from './generated/client.js'
import { PrismaClient as PostgresqlClient } from './generated-postgresql/client.js'
import { MIGRATION_WAIT_MS, migrationScript, pendingMigrations } from './migrations.js'

// query_timeout is the client's own clock, so it also covers a server that has stopped answering.
const roles: Record<Role, pg.PoolConfig> = {
  reader: { max: 8, query_timeout: 4000, statement_timeout: 4000, options: '-c default_transaction_read_only=on' },
  // A frozen process must not keep the write lock for ever.
  writer: { max: 1, query_timeout: 60_000, lock_timeout: 1000, idle_in_transaction_session_timeout: 120_000 },
  snapshot: { max: 1, query_timeout: 60_000, options: '-c default_transaction_read_only=on' },
}

/** Prisma sends a transaction's related reads side by side, and pg warns on standard error unless they take turns. */
class ClientInTurns extends pg.Client {
  #last: Promise<unknown> = Promise.resolve()

  // biome-ignore lint/suspicious/noExplicitAny: one body stands for all of pg's overloads
  override query(...args: unknown[]): any {
    const send = () => Reflect.apply(pg.Client.prototype.query, this, args)
    // The pool's own calls bring a callback, and already take turns.
    if (typeof args.at(-1) === 'function') return send()
    this.#last = this.#last.then(send, send)
    return this.#last
  }
}

export async function openPostgresql(given: string): Promise<Backend> {
  if (!URL.canParse(given)) throw new SetupError('The database URL is not valid. Percent-encode its password.')
  const url = new URL(given)
  const schema = url.searchParams.get('schema') ?? 'public'
  if (!/^[a-z_]\w{0,62}$/i.test(schema))
    throw new SetupError("The database URL's schema must be letters, digits and _.")
  // Left in the URL, these would replace ours.
  const ownOptions = url.searchParams.get('options') ?? ''
  url.searchParams.delete('options')

  const configure = (config: pg.PoolConfig): pg.PoolConfig => ({
    connectionString: url.href,
    fallback_application_name: 'menugate',
    connectionTimeoutMillis: 4000,
    keepAlive: true,
    Client: ClientInTurns,
    ...config,
    // Prisma sends times with no zone, and raw queries name no schema.
    options: `${ownOptions} ${config.options ?? ''} -c timezone=UTC -c datestyle=ISO -c jit=off -c search_path="${schema}",pg_temp`,
  })

  try {
    await migrate(new pg.Client(configure({ lock_timeout: MIGRATION_WAIT_MS })), schema)
  } catch (cause) {
    const { message, code } = cause as NodeJS.ErrnoException
    throw new SetupError(`Cannot open the database ${url.host}${url.pathname}: ${message || code}`, { cause })
  }

  return {
    dialect: 'postgresql',
    // Both clients are generated from one schema, so SQLite's types stand for both.
    connect: async (role) =>
      new PostgresqlClient({ adapter: new PrismaPg(configure(roles[role]), { schema }) }) as unknown as PrismaClient,
    isBusy: (error) => /55P03/.test(JSON.stringify(error)),
  }
}

async function migrate(client: pg.Client, schema: string): Promise<void> {
  const values = async (sql: string, ...parameters: string[]) =>
    (await client.query({ text: sql, values: parameters, rowMode: 'array' })).rows.flat()
  const applied = async (): Promise<string[]> =>
    (await values("SELECT 1 FROM pg_tables WHERE schemaname = $1 AND tablename = '_prisma_migrations'", schema))[0]
      ? values('SELECT migration_name FROM _prisma_migrations')
      : []

  // A lost connection also fails the running query, which reports it.
  client.on('error', () => {})
  try {
    await client.connect()
    if ((await values('SHOW server_encoding'))[0] !== 'UTF8') throw new Error('its encoding must be UTF8.')
    if (pendingMigrations(await applied()).length === 0) return

    // Asked again under the lock, so processes that start together migrate once.
    await values('SELECT pg_advisory_lock(hashtext($1))', `menugate ${schema}`)
    await client.query('BEGIN')
    // Not IF NOT EXISTS, which needs the right to create schemas even where this one is there.
    if (!(await values('SELECT 1 FROM pg_namespace WHERE nspname = $1', schema))[0])
      await client.query(`CREATE SCHEMA "${schema}"`)
    for (const name of pendingMigrations(await applied())) await client.query(migrationScript(name, 'postgresql'))
    await client.query('COMMIT')
  } finally {
    await client.end()
  }
}
