import { limits } from '../common/limits.js'
import type { Client, Database } from './database.js'

type Update = (tx: Client, ids: string[]) => Promise<unknown>

const waiting = new WeakMap<Database, Map<Update, Set<string>>>()

export const isUseDue = (lastAt: number) => Date.now() - lastAt > limits.lastUseMs

/**
 * Notes that something was used, at most once a minute. Notes that wait together share one transaction. Do not await
 * it: a page must not wait for another process's long write.
 */
export function noteUse(db: Database, update: Update, id: string, lastAt = 0): Promise<void> | undefined {
  if (!isUseDue(lastAt)) return undefined
  const isFirst = !waiting.has(db)
  const notes = waiting.get(db) ?? new Map<Update, Set<string>>()
  waiting.set(db, notes.set(update, (notes.get(update) ?? new Set<string>()).add(id)))
  if (!isFirst) return undefined

  return db
    .transaction(async (tx) => {
      for (const [run, ids] of notes) await run(tx, [...ids])
    })
    .finally(() => waiting.delete(db))
}
