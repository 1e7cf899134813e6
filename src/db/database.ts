import { SetupError } from '../common/errors.js'
import { type Backend, type Client, type Reader, withDialect } from './connection.js'
import type { Prisma } from './generated/client.js'
import { allowMemos } from './memo.js'
import { createWriter, LONGEST_TRANSACTION_MS } from './writer.js'

export type { Client }

export interface Database {
  /** Sees committed rows only, and cannot write. */
  read: Client
  /** For a read that every request makes. It is planned once and passes Prisma by, which would triple its cost. */
  prepare: Reader['prepare']
  transaction<T>(work: (tx: Client) => Promise<T>): Promise<T>
  /** Whether a long transaction, here or in another process, keeps this one's others waiting. */
  isHeldUp(): boolean
  /** Reads that all see one moment, however long they take. */
  snapshot<T>(work: (client: Client) => Promise<T>): Promise<T>
  close(): Promise<void>
}

export async function openDatabase(url: string): Promise<Database> {
  const backend = await openBackend(url)
  // SQLite's adapter has one connection: a plain query on the writer would join another request's open transaction.
  const reader = await backend.connectReader()
  allowMemos(withDialect(reader.client, backend))
  const writer = createWriter(backend)
  const isolationLevel = (
    backend.dialect === 'sqlite' ? 'Serializable' : 'RepeatableRead'
  ) as Prisma.TransactionIsolationLevel

  return {
    read: reader.client,
    prepare: reader.prepare,
    transaction: writer.transaction,
    isHeldUp: writer.isHeldUp,
    async snapshot(work) {
      const client = await backend.connect('snapshot')
      return client
        .$transaction((tx) => work(withDialect(tx, backend)), { isolationLevel, timeout: LONGEST_TRANSACTION_MS })
        .finally(() => client.$disconnect())
    },
    async close() {
      await Promise.all([writer.close(), reader.close()])
    },
  }
}

async function openBackend(url: string): Promise<Backend> {
  if (/^file:./.test(url)) return (await import('./sqlite.js')).openSqlite(url)
  if (/^postgres(ql)?:\/\//.test(url)) return (await import('./postgresql.js')).openPostgresql(url)
  throw new SetupError('The database URL must look like file:./data/menugate.db or postgresql://user@host/database.')
}
