import { z } from 'zod'
import { conflictName, pairOf } from '../../access/duties.js'
import { NEW } from '../../access/new-ids.js'
import type { Author } from '../../changes/actor.js'
import { commit } from '../../changes/write.js'
import { found } from '../../common/errors.js'
import type { Input } from '../../common/input.js'
import { optionalText, parse, requiredText } from '../../common/input.js'
import type { Client } from '../../db/connection.js'

export const conflictForm = z.object({
  action: requiredText(100),
  otheraction: requiredText(100),
  reason: optionalText(500),
})

export function listConflicts(client: Client) {
  return client.conflict.findMany({
    include: { action: true, other: true },
    orderBy: [{ actionKey: 'asc' }, { otherKey: 'asc' }],
  })
}

export async function nameOfConflict(client: Client, id: number): Promise<string> {
  return conflictName(pairOf(found(await client.conflict.findUnique({ where: { id } }))))
}

export async function createConflict(author: Author, input: Input): Promise<unknown> {
  const { action, otheraction, reason } = parse(conflictForm, input)
  const [actionKey, otherKey] = [await keyOf(author.db.read, action), await keyOf(author.db.read, otheraction)]
  return commit(author, { conflicts: [{ op: 'create', id: NEW, values: { actionKey, otherKey, reason } }] })
}

/** Among many actions the fields are typed in, and a name does as well as a key if only one action has it. */
async function keyOf(client: Client, typed: string): Promise<string> {
  const matches = await client.action.findMany({ where: { OR: [{ key: typed }, { name: typed }] }, take: 2 })
  return (matches.length === 1 && matches[0]?.key) || typed
}

export const deleteConflict = (author: Author, id: number) => commit(author, { conflicts: [{ op: 'delete', id }] })
