import type { Client, Database } from '../db/database.js'
import { limits } from '../domain/limits.js'

type Update = (tx: Client) => Promise<unknown>

const waiting = new WeakMap<Database, Map<string, Update>>()

/**
 * Notes that something was used, at most once a minute. Notes that wait together share one transaction. Do not await
 * it: a page must not wait for another process's long write.
 */
export function touch(db: Database, key: string, last: Date | null, update: Update): Promise<void> | undefined {
  if (last && Date.now() - last.getTime() <= limits.touchMs) return undefined
  const joined = waiting.get(db)?.set(key, update)
  if (joined) return undefined

  const updates = new Map([[key, update]])
  waiting.set(db, updates)
  return db
    .transaction(async (tx) => {
      for (const run of updates.values()) await run(tx)
    })
    .finally(() => waiting.delete(db))
}
