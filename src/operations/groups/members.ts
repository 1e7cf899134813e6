import { z } from 'zod'
import { inChunks } from '../../db/chunks.js'
import { SUPER_GROUP_ID } from '../../domain/built-ins.js'
import { enforce, Refusal } from '../../domain/errors.js'
import { limits } from '../../domain/limits.js'
import { canonicalName } from '../../domain/names.js'
import { whyNotManageGroup, whyNotTouchMaster } from '../../domain/rules.js'
import { because, excerpt, type Input, id, many, parse } from '../input.js'
import { namedAny } from '../staff/find.js'
import { type Change, type Context, write } from '../write.js'
import { getGroup } from './find.js'

interface Person {
  id: number
  name: string
}

const idAndName = { id: true, name: true } as const

const membersForm = z.object({
  names: z
    .string()
    .default('')
    .transform((list) => [...new Set(list.split(/[\s,;、，；]+/).filter(Boolean))]),
  add: many(id),
  remove: many(id),
  // Ignoring an end date would silently grant lasting access.
  expires: z.literal('', because('noEndDates')).optional(),
})

export async function saveMembers(context: Context, groupId: number, input: Input) {
  const { names, add, remove } = parse(membersForm, input)
  const count = names.length + add.length + remove.length
  if (count === 0) throw new Refusal({ code: 'nobodySelected', field: 'names' in input ? 'names' : undefined })
  if (count > limits.peoplePerSave) throw new Refusal({ code: 'tooMany', field: 'names', detail: limits.peoplePerSave })

  return write(context, 'menugate.members.edit', async (change) => {
    const joining = [...(await withNames(change, names)), ...(await withIds(change, add, 'add'))]
    const leaving = await withIds(change, remove, 'remove')
    return {
      added: await addMemberships(change, groupId, joining),
      removed: await removeMemberships(change, groupId, leaving),
    }
  })
}

export async function addMemberships(change: Change, groupId: number, people: Person[]): Promise<number> {
  const { group, memberIds } = await authorise(change, groupId, people)
  const joining = [...new Map(people.map((person) => [person.id, person])).values()].filter(
    ({ id }) => !memberIds.has(id),
  )
  await inChunks(joining, (chunk) =>
    change.tx.masterGroup.createMany({
      data: chunk.map((master) => ({ masterId: master.id, masterName: master.name, groupId, ...change.creator })),
    }),
  )
  for (const master of joining) change.record({ kind: 'membership.added', master, group })
  return joining.length
}

export async function removeMemberships(change: Change, groupId: number, people: Person[]): Promise<number> {
  if (people.length === 0) return 0
  const { group, memberIds } = await authorise(change, groupId, people)
  const leaving = people.filter(({ id }) => memberIds.has(id))
  await inChunks(leaving, (chunk) =>
    change.tx.masterGroup.deleteMany({ where: { groupId, masterId: { in: chunk.map(({ id }) => id) } } }),
  )
  for (const master of leaving) change.record({ kind: 'membership.removed', master, group })
  return leaving.length
}

async function authorise({ tx, holder }: Change, groupId: number, people: Person[]) {
  const group = await getGroup(tx, groupId)
  enforce(whyNotManageGroup(holder, group))
  const memberships = await inChunks(people, (chunk) =>
    tx.masterGroup.findMany({
      where: { groupId: { in: [groupId, SUPER_GROUP_ID] }, masterId: { in: chunk.map(({ id }) => id) } },
    }),
  )
  enforce(whyNotTouchMaster(holder, { isSuper: memberships.some((row) => row.groupId === SUPER_GROUP_ID) }))
  return { group, memberIds: new Set(memberships.filter((row) => row.groupId === groupId).map((row) => row.masterId)) }
}

async function withNames({ tx }: Change, names: string[]): Promise<Person[]> {
  const people = await inChunks(names, (chunk) => tx.master.findMany({ where: namedAny(chunk), select: idAndName }))
  const known = new Set(people.map((person) => canonicalName(person.name)))
  const unknown = names.filter((name) => !known.has(canonicalName(name)))
  if (unknown.length > 0) throw new Refusal({ code: 'unknownNames', field: 'names', detail: excerpt(unknown) })
  return people
}

async function withIds({ tx }: Change, ids: number[], field: string): Promise<Person[]> {
  const wanted = [...new Set(ids)]
  const people = await inChunks(wanted, (chunk) =>
    tx.master.findMany({ where: { id: { in: chunk } }, select: idAndName }),
  )
  const known = new Set(people.map((person) => person.id))
  const unknown = wanted.filter((id) => !known.has(id))
  if (unknown.length > 0) throw new Refusal({ code: 'unknownChoice', field, detail: excerpt(unknown) })
  return people
}
