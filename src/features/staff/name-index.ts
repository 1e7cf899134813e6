import { giveWay } from '../../common/slices.js'
import type { Client } from '../../db/connection.js'
import { jsonList } from '../../db/dialect.js'
import { inBuckets, readBuckets } from './buckets.js'

// No database index finds text within a name, short of an extension. So each process notes who has which pairs of
// neighbouring characters, in 64 bytes a person. That only narrows a search: the database still decides what matches.

const SLOT_BITS = 9
const SLOTS = 2 ** SLOT_BITS
/** Looking up more people than this, or than this many for each bucket, saves little over reading every name. */
const [MOST_CANDIDATES, CANDIDATES_PER_BUCKET] = [1000, 10]
/** After a start or an import, the first few searches share the work of indexing, however large the company. */
const [INDEXING_SEARCHES, FEWEST_PER_SEARCH] = [12, 16]

interface Bucket {
  stamp: number
  ids: Int32Array
  /** For each slot a word for each 32 people, whose bits say who has a pair that falls in it. A search reads few slots. */
  bits: Int32Array
}

const indexes = new WeakMap<Client, Map<number, Bucket>>()

/** Everybody whose search text may hold all of the words, or nothing if that cannot be narrowed to a few. */
export async function candidatesFor(client: Client, words: string[]): Promise<number[] | undefined> {
  const slots = [...new Set(words.flatMap(slotsOf))]
  const buckets = slots.length > 0 ? await currentBuckets(client) : undefined
  if (!buckets) return undefined
  const most = Math.max(MOST_CANDIDATES, buckets.length * CANDIDATES_PER_BUCKET)
  const candidates: number[] = []
  for (const { ids, bits } of buckets) {
    const width = bits.length >> SLOT_BITS
    for (let word = 0; word < width; word++) {
      let people = -1
      for (const slot of slots) {
        people &= bits[slot * width + word] ?? 0
        if (people === 0) break
      }
      for (let at = word * 32; people !== 0; at++, people >>>= 1) if (people & 1) candidates.push(ids[at] ?? 0)
    }
    if (candidates.length > most) return undefined
  }
  return candidates
}

async function currentBuckets(client: Client): Promise<Bucket[] | undefined> {
  const stamps = await readBuckets(client, 'names')
  if (!stamps) return undefined
  const index = indexes.get(client) ?? new Map<number, Bucket>()
  indexes.set(client, index)
  const buckets: Bucket[] = []
  let allowance = Math.max(FEWEST_PER_SEARCH, Math.ceil(stamps.length / INDEXING_SEARCHES))
  for (const [id, stamp] of stamps) {
    let bucket = index.get(id)
    if (bucket?.stamp !== stamp) {
      if (allowance-- === 0) return undefined
      bucket = await indexBucket(client, id)
      index.set(id, bucket)
      await giveWay()
    }
    buckets.push(bucket)
  }
  return buckets
}

/** The stamp comes from the same statement as the texts, so that it is never older than they are. */
async function indexBucket(client: Client, id: number): Promise<Bucket> {
  const [row] = await client.$queryRaw<{ stamp: bigint; people: string }[]>`
    SELECT names AS stamp, (SELECT ${jsonList(client, 'm.id', 'm.searchtext')} FROM master m WHERE ${inBuckets([id])}) AS people
    FROM menugate_bucket WHERE id = ${id}`
  const people: [id: number, text: string][] = JSON.parse(row?.people ?? '[]')
  const width = Math.ceil(people.length / 32)
  const bits = new Int32Array(width * SLOTS)
  for (const [at, [, text]] of people.entries())
    for (const slot of slotsOf(text)) (bits[slot * width + (at >> 5)] as number) |= 1 << (at & 31)
  return { stamp: Number(row?.stamp), ids: Int32Array.from(people, ([person]) => person), bits }
}

function slotsOf(text: string): number[] {
  const slots: number[] = []
  for (let at = 1; at < text.length; at++)
    slots.push(Math.imul((text.charCodeAt(at - 1) << 16) | text.charCodeAt(at), 0x9e3779b1) >>> (32 - SLOT_BITS))
  return slots
}
