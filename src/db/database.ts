import { closeSync, mkdirSync, openSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { SetupError } from '../domain/errors.js'
import { loadAdapter, Sqlite } from './driver.js'
import { type Prisma, PrismaClient } from './generated/client.js'
import { migrate } from './migrate.js'

export type Client = Prisma.TransactionClient

export interface Database {
  /** Sees committed rows only, and cannot write. */
  read: Client
  transaction<T>(work: (tx: Client) => Promise<T>): Promise<T>
  /** Reads that all see one moment, however long they take. */
  snapshot<T>(work: (client: Client) => Promise<T>): Promise<T>
  close(): Promise<void>
}

const BUSY_TIMEOUT_MS = 10_000
const LONGEST_TRANSACTION_MS = 3_600_000

export async function openDatabase(url: string): Promise<Database> {
  const file = prepareFile(url)
  // An adapter has one connection: a plain query on the writer would join another request's open transaction.
  const writer = await connect(file, 'synchronous = FULL')
  await writer.$queryRaw`PRAGMA busy_timeout = 0`
  const reader = await connect(file, 'query_only = ON')
  let queue: Promise<unknown> = Promise.resolve()

  return {
    read: reader,
    transaction(work) {
      const deadline = performance.now() + BUSY_TIMEOUT_MS
      const result = queue.then(() => withWriteLock(writer, deadline, work))
      queue = result.catch(() => {})
      return result
    },
    async snapshot(work) {
      const client = await connect(file, 'query_only = ON')
      return client.$transaction(work, { timeout: LONGEST_TRANSACTION_MS }).finally(() => client.$disconnect())
    },
    async close() {
      await queue
      await Promise.all([writer.$disconnect(), reader.$disconnect()])
    },
  }
}

/** Waits for another process here and not in SQLite, whose busy handler would block the event loop. */
async function withWriteLock<T>(writer: PrismaClient, deadline: number, work: (tx: Client) => Promise<T>): Promise<T> {
  for (;;) {
    let hasLock = false
    try {
      return await writer.$transaction(
        async (tx) => {
          // Takes the write lock before any read, which serialises writers across processes.
          await tx.$executeRaw`UPDATE menugate_revision SET value = value`
          hasLock = true
          return work(tx)
        },
        { timeout: LONGEST_TRANSACTION_MS, maxWait: BUSY_TIMEOUT_MS },
      )
    } catch (error) {
      if (hasLock || performance.now() > deadline) throw error
      await sleep(5 + Math.random() * 20)
    }
  }
}

function prepareFile(url: string): string {
  if (!/^file:./.test(url))
    throw new SetupError('The database URL must name a SQLite file, as file:./data/menugate.db does.')
  const file = resolve(url.slice('file:'.length))
  try {
    mkdirSync(dirname(file), { recursive: true })
    createPrivately(file)
    const connection = new Sqlite(file, { timeout: BUSY_TIMEOUT_MS })
    try {
      migrate(connection)
      connection.pragma('journal_mode = WAL')
    } finally {
      connection.close()
    }
  } catch (cause) {
    throw new SetupError(`Cannot open the database ${file}: ${(cause as Error).message}`, { cause })
  }
  return file
}

/** Never opens an existing file: closing any descriptor of it would drop this process's SQLite locks. */
function createPrivately(file: string): void {
  try {
    closeSync(openSync(file, 'wx', 0o600))
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error
  }
}

async function connect(file: string, pragma: string): Promise<PrismaClient> {
  const Adapter = await loadAdapter()
  const client = new PrismaClient({ adapter: new Adapter({ url: file, timeout: BUSY_TIMEOUT_MS }) })
  await client.$queryRawUnsafe(`PRAGMA ${pragma}`)
  return client
}
