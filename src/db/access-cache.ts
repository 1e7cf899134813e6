import { LRUCache } from 'lru-cache'
import { type Access, resolveAccess } from './access.js'
import type { Client } from './database.js'

export type AccessCache = (masterId: number, revision: bigint) => Promise<Access | undefined>

/** An entry serves only the revision that it was loaded for, so there is no time-to-live to wait out. */
export function createAccessCache(client: Client): AccessCache {
  const entries = new LRUCache<number, { revision: bigint; access: Access }>({
    maxSize: 250_000,
    sizeCalculation: ({ access }) => access.actions.size + 10,
  })

  return async (masterId, revision) => {
    const entry = entries.get(masterId)
    if (entry?.revision === revision) return entry.access
    const access = await resolveAccess(client, masterId)
    if (access) entries.set(masterId, { revision, access })
    return access
  }
}
