import { LRUCache } from 'lru-cache'
import { buildMenu, type Catalog, type MenuColumn } from '../domain/menu.js'
import { type Access, combine, groupIdsOf, type Person, readCatalog, readGrants, readPeople } from './access.js'
import type { Client } from './database.js'
import { sharedRead } from './shared-read.js'

export interface CachedAccess extends Access {
  menu: MenuColumn[]
  /** Never given twice, so that what is worked out from this answer can be kept under it. */
  serial: number
}

export type AccessCache = (masterId: number, revision: bigint) => Promise<CachedAccess | undefined>

let lastSerial = 0

interface Entry {
  revision: bigint
  person: string
  catalog: Catalog
  access: CachedAccess
}

/**
 * An entry serves only the revision that it was confirmed for, so there is no time-to-live to wait out. After a change,
 * the person is read again. A group's grants are read again only if its stamp, or the catalog's, has moved.
 */
export function createAccessCache(client: Client): AccessCache {
  const entries = new LRUCache<number, Entry>({
    maxSize: 1_000_000,
    sizeCalculation: ({ access }) => access.actions.size + 40,
  })
  const groups = new LRUCache<number, { stamp: string; catalog: Catalog; actions: ReadonlySet<string> }>({
    maxSize: 250_000,
    sizeCalculation: ({ actions }) => actions.size + 10,
  })

  async function grantsOf(people: Person[], catalog: Catalog) {
    const stamps = new Map(
      people.flatMap(({ groups, leads }) => [...groups, ...leads].map(({ id, stamp }) => [id, stamp])),
    )
    const grants = new Map<number, ReadonlySet<string>>()
    for (const [id, stamp] of stamps) {
      const known = groups.get(id)
      if (known?.stamp === stamp && known.catalog === catalog) grants.set(id, known.actions)
    }
    for (const [id, actions] of await readGrants(
      client,
      groupIdsOf(people).filter((id) => !grants.has(id)),
    )) {
      grants.set(id, actions)
      groups.set(id, { stamp: stamps.get(id) ?? '', catalog, actions })
    }
    return grants
  }

  const refresh = sharedRead(async (ids: number[]) => {
    const people = await readPeople(client, ids)
    const catalog = await readCatalog(client)
    const fresh = new Map<number, Omit<Entry, 'revision'>>()
    const changed = people.filter((person) => {
      const entry = entries.get(person.id)
      const isSame =
        entry?.catalog === catalog && entry.access.validUntil > Date.now() && entry.person === JSON.stringify(person)
      if (isSame) fresh.set(person.id, entry)
      return !isSame
    })
    const grants = await grantsOf(changed, catalog)
    for (const person of changed) {
      const access = combine(person, grants)
      fresh.set(person.id, {
        person: JSON.stringify(person),
        catalog,
        access: { ...access, serial: ++lastSerial, menu: buildMenu(catalog, access.actions) },
      })
    }
    return fresh
  })

  return async (masterId, revision) => {
    const entry = entries.get(masterId)
    if (entry?.revision === revision && entry.access.validUntil > Date.now()) return entry.access
    const fresh = (await refresh(masterId)).get(masterId)
    if (fresh) entries.set(masterId, { ...fresh, revision })
    return fresh?.access
  }
}
