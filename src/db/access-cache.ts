import { LRUCache } from 'lru-cache'
import { buildMenu, type MenuColumn } from '../domain/menu.js'
import { type Access, readCatalog, resolveAccess } from './access.js'
import type { Client } from './database.js'

export interface CachedAccess extends Access {
  menu: MenuColumn[]
}

export type AccessCache = (masterId: number, revision: bigint) => Promise<CachedAccess | undefined>

/** An entry serves only the revision that it was loaded for, so there is no time-to-live to wait out. */
export function createAccessCache(client: Client): AccessCache {
  const entries = new LRUCache<number, { revision: bigint; access: CachedAccess }>({
    maxSize: 250_000,
    sizeCalculation: ({ access }) => access.actions.size + 10,
  })

  return async (masterId, revision) => {
    const entry = entries.get(masterId)
    if (entry?.revision === revision && entry.access.validUntil > Date.now()) return entry.access
    const resolved = await resolveAccess(client, masterId)
    const access = resolved && { ...resolved, menu: buildMenu(await readCatalog(client), resolved.actions) }
    if (access) entries.set(masterId, { revision, access })
    return access
  }
}
