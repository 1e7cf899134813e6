import { setTimeout as sleep } from 'node:timers/promises'
import { Refusal } from '../common/errors.js'
import { limits } from '../common/limits.js'
import { type Backend, type Client, withDialect } from './connection.js'
import type { PrismaClient } from './generated/client.js'

export const LONGEST_TRANSACTION_MS = 3_600_000
const CONNECT_WAIT_MS = 5000
const HELD_UP_MS = 500

/** Runs this process's transactions one at a time, each under the lock that serialises writers across processes. */
export function createWriter(backend: Backend) {
  const { lock } = backend
  let client: PrismaClient | undefined
  let queue: Promise<unknown> = Promise.resolve()
  /** Why the last transaction could not start. Those that waited behind it fail too, and not each in its turn. */
  let obstacle: unknown
  let lastSeenOurs = 0
  let turnStart: number | undefined

  /** Our own changes end, so they are worth a longer wait than whatever else may hold the lock. */
  const deadlineOf = (askedAt: number) =>
    Math.min(Math.max(askedAt, lastSeenOurs) + limits.lockWaitMs, askedAt + limits.longChangeWaitMs)

  async function run<T>(work: (tx: Client) => Promise<T>, askedAt: number): Promise<T> {
    if (obstacle && performance.now() > deadlineOf(askedAt)) throw obstacle
    for (;;) {
      const triedAt = performance.now()
      let hasLock = false
      try {
        client ??= await backend.connect('writer')
        const options = { timeout: LONGEST_TRANSACTION_MS, maxWait: CONNECT_WAIT_MS }
        return await client.$transaction(async (tx) => {
          await lock.take(tx)
          hasLock = true
          obstacle = undefined
          try {
            return await work(withDialect(tx, backend))
          } finally {
            lock.beforeEnd?.()
          }
        }, options)
      } catch (error) {
        if (!hasLock) obstacle = error
        const isBusy = !hasLock && lock.isBusy(error)
        if (!isBusy && !(error instanceof Refusal)) discardClient()
        if (isBusy && client && (await lock.isOurs(client).catch(() => false))) lastSeenOurs = performance.now()
        if (!isBusy || triedAt > deadlineOf(askedAt)) throw error
        // Here and not in SQLite, whose own waiting would block the event loop.
        await sleep(5 + Math.random() * 20)
      }
    }
  }

  /** If its rollback failed too, the next transaction on that connection would commit the half that was written. */
  function discardClient(): void {
    client?.$disconnect().catch(() => {})
    client = undefined
  }

  return {
    transaction<T>(work: (tx: Client) => Promise<T>): Promise<T> {
      const askedAt = performance.now()
      const result = queue.then(() => {
        turnStart = performance.now()
        return run(work, askedAt).finally(() => {
          turnStart = undefined
        })
      })
      queue = result.catch(() => {})
      return result
    },
    isHeldUp: () => turnStart !== undefined && performance.now() - turnStart > HELD_UP_MS,
    async close(): Promise<void> {
      await queue
      await client?.$disconnect()
    },
  }
}
