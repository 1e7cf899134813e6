import type { Prisma, PrismaClient } from './generated/client.js'
import type { WriteLock } from './write-lock.js'

export type Client = Prisma.TransactionClient

/** A reader answers requests and gives up soon; a snapshot may read for long. Neither can write. */
export type Role = 'reader' | 'writer' | 'snapshot'

/** Runs a query whose one parameter, if it has any, is the list of `among`, and gives the one text that it selects. */
export type PreparedRead = (keys?: string[]) => Promise<string>

export interface Reader {
  client: PrismaClient
  prepare(query: Prisma.Sql): PreparedRead
  close(): Promise<void>
}

/** One kind of database, migrated and ready to connect to. */
export interface Backend {
  dialect: 'sqlite' | 'postgresql'
  connect(role: Exclude<Role, 'reader'>): Promise<PrismaClient>
  connectReader(): Promise<Reader>
  lock: WriteLock
}

/** In any other format, Prisma captures a stack trace for every query. */
export const errorFormat = 'minimal'

const postgresqlClients = new WeakSet<Client>()

export function withDialect<T extends Client>(client: T, { dialect }: Backend): T {
  if (dialect === 'postgresql') postgresqlClients.add(client)
  return client
}

/** For the few statements that the two databases spell differently. */
export const isPostgresql = (client: Client) => postgresqlClients.has(client)
