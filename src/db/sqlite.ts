import { closeSync, mkdirSync, openSync, renameSync, rmSync } from 'node:fs'
import { dirname } from 'node:path'
import type BetterSqlite from 'better-sqlite3'
import { SetupError } from '../common/errors.js'
import { type Backend, errorFormat, type Role } from './connection.js'
import { loadAdapter, Sqlite } from './driver.js'
import { PrismaClient } from './generated/client.js'
import {
  explainFailure,
  LIST_APPLIED,
  MIGRATION_WAIT_MS,
  type MigrationRow,
  migrationScript,
  pendingMigrations,
  shippedMigrations,
} from './migrations.js'
import { fileOf } from './sqlite-url.js'
import { sqliteLock } from './write-lock.js'

// Short, because SQLite's waiting blocks the event loop. In WAL mode a reader almost never has to wait.
const READ_WAIT_MS = 1000

export function openSqlite(url: string): Backend {
  const file = fileOf(url)
  try {
    mkdirSync(dirname(file), { recursive: true })
    createPrivately(file)
    withConnection(file, (connection) => {
      migrate(connection, file)
      connection.pragma('journal_mode = WAL')
    })
  } catch (cause) {
    throw new SetupError(`Cannot open the database ${file}: ${explainFailure(cause as Error)}`, { cause })
  }

  async function connect(role: Role) {
    const Adapter = await loadAdapter()
    const client = new PrismaClient({ adapter: new Adapter({ url: file, timeout: READ_WAIT_MS }), errorFormat })
    for (const pragma of role === 'writer'
      ? ['synchronous = FULL', 'busy_timeout = 0', 'journal_size_limit = 16000000']
      : ['query_only = ON'])
      await client.$queryRawUnsafe(`PRAGMA ${pragma}`)
    return client
  }

  return {
    dialect: 'sqlite',
    connect,
    async connectReader() {
      const client = await connect('reader')
      // Prisma's adapter keeps its connection to itself.
      const connection = new Sqlite(file, { timeout: READ_WAIT_MS })
      connection.pragma('query_only = ON')
      return {
        client,
        prepare({ sql }) {
          const statement = connection.prepare<string[], string>(sql).pluck()
          return async (keys) => (keys ? statement.get(JSON.stringify(keys)) : statement.get()) as string
        },
        async close() {
          connection.close()
          await client.$disconnect()
        },
      }
    },
    lock: sqliteLock(file),
  }
}

function migrate(connection: BetterSqlite.Database, file: string): void {
  const applied = () =>
    connection.prepare("SELECT 1 FROM sqlite_master WHERE name = '_prisma_migrations'").get()
      ? connection.prepare<[], MigrationRow>(LIST_APPLIED).all()
      : []
  if (pendingMigrations(applied()).length === 0) return

  // Asked again under the write lock, so processes that start together migrate once.
  const applyPending = connection.transaction(() => {
    const pending = pendingMigrations(applied())
    if (pending[0] && pending.length < shippedMigrations.length) keepCopy(file, `${file}.before-${pending[0]}`)
    for (const name of pending) connection.exec(migrationScript(name, 'sqlite'))
  })
  applyPending.immediate()
}

function keepCopy(file: string, copy: string): void {
  const draft = `${copy}.partial`
  rmSync(draft, { force: true })
  createPrivately(draft)
  // On a second connection, because VACUUM cannot run inside a transaction.
  withConnection(file, (connection) => connection.prepare('VACUUM INTO ?').run(draft))
  renameSync(draft, copy)
}

function withConnection(file: string, work: (connection: BetterSqlite.Database) => void): void {
  const connection = new Sqlite(file, { timeout: MIGRATION_WAIT_MS })
  try {
    work(connection)
  } finally {
    connection.close()
  }
}

/** Never opens an existing file: closing any descriptor of it would drop this process's SQLite locks. */
function createPrivately(file: string): void {
  try {
    closeSync(openSync(file, 'wx', 0o600))
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error
  }
}
