import { hash } from 'node:crypto'
import type { Client } from '../db/connection.js'
import type { AuditBlock } from '../db/generated/client.js'

// The audit log's hash chain, whose format docs/audit.md describes. Stored hashes and archives depend on every detail.

export type Block = AuditBlock
export type ChainEnd = Pick<Block, 'id' | 'hash'>

/** An event as it is hashed and archived. */
export interface EventLine {
  id: number
  line: string
}

export const BLOCK_EVENTS = 1000
export const EMPTY_CHAIN: ChainEnd = { id: 0, hash: '0'.repeat(64) }
const MARK_LENGTH = 8

export const sha256 = (text: string) => hash('sha256', text)

/** `row` has the table's column names, and its text is storable. */
export function eventLine(id: number, createdate: string, row: Record<string, unknown>): EventLine {
  const line = JSON.stringify({
    id,
    createdate,
    kind: row.kind,
    actorid: row.actorid,
    actorname: row.actorname,
    address: row.address,
    masterid: row.masterid,
    groupid: row.groupid,
    target: row.target,
    groupname: row.groupname,
    before: row.before,
    after: row.after,
    actorkey: row.actorkey,
    targetkey: row.targetkey,
  })
  return { id, line }
}

export function nextBlock(previous: ChainEnd, newest: string, lines: EventLine[]): Block {
  const digests = lines.map(({ line }) => sha256(line))
  const marks = lines.map(
    ({ id }, index) => (lines[index - 1]?.id === id - 1 ? '' : `${id}:`) + digests[index]?.slice(0, MARK_LENGTH),
  )
  const block = { id: previous.id + 1, newest, events: marks.join(' '), digest: sha256(digests.join('')) }
  return { ...block, hash: blockHash(previous.hash, block) }
}

export const blockHash = (previous: string, { id, newest, events, digest }: Omit<Block, 'hash'>) =>
  sha256([previous, id, newest, events, digest].join('\n'))

/** The block's events, each with the start of its digest. That only says which one differs: `digest` is the proof. */
export function marksOf({ events }: Block): { id: number; mark: string }[] {
  let id = 0
  return Array.from(events.matchAll(/(?:(-?\d{1,10}):)?([0-9a-f]{8})/g), ([, given, mark = '']) => {
    id = given ? Number(given) : id + 1
    return { id, mark }
  })
}

export async function chainEnd(client: Client): Promise<ChainEnd> {
  const [last] = await client.$queryRaw<ChainEnd[]>`
    SELECT id, hash FROM menugate_block WHERE id > 0 ORDER BY id DESC LIMIT 1`
  return last ? { id: Number(last.id), hash: last.hash } : EMPTY_CHAIN
}
