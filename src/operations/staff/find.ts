import { inChunks } from '../../db/chunks.js'
import type { Client } from '../../db/database.js'
import type { Prisma } from '../../db/generated/client.js'
import { SUPER_GROUP_ID } from '../../domain/built-ins.js'
import { found } from '../../domain/errors.js'
import { canonicalName, searchable, storable } from '../../domain/names.js'
import type { Holder } from '../../domain/rules.js'
import { columnsWithActions } from '../catalog/find.js'
import { idFrom, paged, type Query } from '../paging.js'

/** The second clause finds a row that plain SQL added since the last start. */
export function namedAny(typed: string[]): Prisma.MasterWhereInput {
  const names = typed.map(storable)
  return { OR: [{ nameKey: { in: names.map(canonicalName) } }, { nameKey: null, name: { in: names } }] }
}

export function findByName(client: Client, name: string) {
  return client.master.findFirst({ where: namedAny([name.trim()]), orderBy: { id: 'asc' } })
}

/** By canonical name. */
export async function idsByName(client: Client, names: string[]): Promise<Map<string, number>> {
  const people = await inChunks(names, (chunk) =>
    client.master.findMany({ where: namedAny(chunk), select: { id: true, name: true }, orderBy: { id: 'desc' } }),
  )
  return new Map(people.map(({ id, name }) => [canonicalName(name), id]))
}

export async function getMaster(client: Client, id: number) {
  return found(await client.master.findUnique({ where: { id } }))
}

export function matching(q = ''): Prisma.MasterWhereInput {
  const words = searchable(q).split(/\s+/).filter(Boolean).slice(0, 8)
  return { AND: words.map((word) => ({ searchText: { contains: word } })) }
}

const statuses = new Map<string | undefined, Prisma.MasterWhereInput>([
  ['active', { disabled: false, password: { not: null } }],
  ['disabled', { disabled: true }],
  ['noPassword', { disabled: false, password: null }],
  ['noGroup', { disabled: false, memberships: { none: {} } }],
])

export const byName = { nameKey: { sort: 'asc', nulls: 'first' } } as const

const orders = new Map<string | undefined, Prisma.MasterOrderByWithRelationInput>([
  ['truename', { truename: { sort: 'asc', nulls: 'last' } }],
  ['dept', { dept: { sort: 'asc', nulls: 'last' } }],
  ['lastSignIn', { lastSignInAt: { sort: 'desc', nulls: 'last' } }],
])

export function countStaff(client: Client, status?: string): Promise<number> {
  return client.master.count({ where: statuses.get(status) })
}

export function staffFilter(query: Query): Prisma.MasterWhereInput {
  const groupId = idFrom(query.group)
  return {
    AND: [matching(query.q), statuses.get(query.status) ?? {}, groupId ? { memberships: { some: { groupId } } } : {}],
    dept: query.dept || undefined,
  }
}

export async function listStaff(client: Client, query: Query) {
  const where = staffFilter(query)
  return paged(query.page, await client.master.count({ where }), (range) =>
    client.master.findMany({
      ...range,
      where,
      include: { memberships: { select: { group: true }, orderBy: { groupId: 'asc' } } },
      orderBy: [orders.get(query.sort) ?? byName, { id: 'asc' }],
    }),
  )
}

export async function listDepartments(client: Client) {
  const rows = await client.master.groupBy({
    by: ['dept'],
    where: { dept: { not: null } },
    orderBy: { dept: 'asc' },
    take: 500,
  })
  return rows.map((row) => row.dept)
}

/** Enough to ask the rules about a page of people, without a query for each. */
export async function holdersOf(client: Client, ids: number[]): Promise<Map<number, Holder>> {
  const memberships = await inChunks(ids, (chunk) =>
    client.masterGroup.findMany({
      where: { masterId: { in: chunk } },
      include: { group: { select: { grants: { select: { actionKey: true } } } } },
    }),
  )
  const holders = new Map(ids.map((id) => [id, { id, isSuper: false, actions: new Set<string>() }]))
  for (const { masterId, groupId, group } of memberships) {
    const holder = found(holders.get(masterId))
    holder.isSuper ||= groupId === SUPER_GROUP_ID
    for (const grant of group.grants) holder.actions.add(grant.actionKey)
  }
  return holders
}

/** Each action that the person holds, with the groups that supply it. */
export async function explainAccess(client: Client, masterId: number) {
  // Joined here, because Prisma cannot split a filtered include that passes the parameter limit.
  const grants = await client.actionGroup.findMany({
    where: { group: { memberships: { some: { masterId } } } },
    include: { group: true },
    orderBy: { groupId: 'asc' },
  })
  const suppliers = new Map<string, string[]>()
  for (const { actionKey, group } of grants) suppliers.set(actionKey, [...(suppliers.get(actionKey) ?? []), group.name])

  return (await columnsWithActions(client)).flatMap((column) =>
    column.actions.flatMap(({ key, name }) => {
      const groups = suppliers.get(key)
      return groups ? [{ key, name, column: column.name, groups }] : []
    }),
  )
}
