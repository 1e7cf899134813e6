import { LRUCache } from 'lru-cache'
import type { Database } from '../db/database.js'
import { among, jsonList, sql } from '../db/dialect.js'
import { isUseDue } from '../db/last-use.js'

export interface SignInRow {
  masterId: number
  method: string
  createdAt: number
  lastSeenAt: number
  /** The person's pins as JSON `[id, key]` pairs. */
  pins: string
}

interface Reading {
  revision: bigint
  rows: Map<string, SignInRow>
}

type Stored = [id: string, masterId: number, method: string, created: string, seen: string, pins: string]

/** Triggers change it with any sign-in or pin. It is missing halfway through a restore, and then nothing is kept. */
const STAMP = sql`SELECT CAST(value AS TEXT) FROM menugate_stamp WHERE id = -3`

/**
 * Reads the revision and these sign-ins as they are now. Every call asks the database, but a sign-in that was read under
 * the present stamp is not read again until its use is due to be noted.
 */
export function signInRows(db: Database): (ids: string[]) => Promise<Reading> {
  const query = prepareQuery(db)
  const kept = new LRUCache<string, SignInRow & { stamp: string }>({ max: 10_000 })
  let lastStamp = ''

  async function read(ids: string[], known: Map<string, SignInRow>): Promise<Reading> {
    const expected = lastStamp
    const { revision, stamp, stored } = await query(ids.filter((id) => !known.has(id)))
    lastStamp = stamp
    if (known.size > 0 && stamp !== expected) return read(ids, new Map())
    for (const [id, masterId, method, created, seen, pins] of stored) {
      const row = { masterId, method, createdAt: timeOf(created), lastSeenAt: timeOf(seen), pins, stamp }
      known.set(id, row)
      if (stamp) kept.set(id, row)
    }
    return { revision, rows: known }
  }

  return (ids) => {
    const known = new Map<string, SignInRow>()
    for (const id of ids) {
      const row = kept.get(id)
      if (row?.stamp === lastStamp && !isUseDue(row.lastSeenAt)) known.set(id, row)
    }
    return read(ids, known)
  }
}

const timeOf = (stored: string) => new Date(stored).getTime()

/** One statement, so that the rows are those of the stamp. */
function prepareQuery({ read, prepare }: Database) {
  const marks = sql`'["' || r.value || '","' || coalesce((${STAMP}), '') || '",'`
  const pins = sql`SELECT ${jsonList(read, 'p.id', 'p.action')} FROM menugate_pin p WHERE p.masterid = s.masterid`
  const rows = sql`SELECT ${jsonList(read, 'id', 'masterid', 'method', 'createdate', 'lastseen', "pins || ''")} FROM (
    SELECT s.*, (${pins}) AS pins FROM menugate_signin s WHERE s.id ${among(read, [])}) q`
  const marksAlone = prepare(sql`SELECT ${marks} || '[]]' FROM menugate_revision r`)
  const withRows = prepare(sql`SELECT ${marks} || (${rows}) || ']' FROM menugate_revision r`)

  return async (ids: string[]) => {
    const text = await (ids.length > 0 ? withRows(ids) : marksAlone())
    const [revision, stamp, stored]: [string, string, Stored[]] = JSON.parse(text)
    return { revision: BigInt(revision), stamp, stored }
  }
}
