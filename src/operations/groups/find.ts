import type { Client } from '../../db/database.js'
import type { Prisma } from '../../db/generated/client.js'
import { builtInNames, SUPER_GROUP_ID } from '../../domain/built-ins.js'
import { found } from '../../domain/errors.js'
import { searchable } from '../../domain/names.js'
import { paged, pageOf, type Query } from '../paging.js'
import { byName, matching } from '../staff/find.js'

const withKeys = { grants: { select: { actionKey: true } } } as const
const withCounts = { _count: { select: { grants: true, memberships: true } } } as const

function withActions<T extends { grants: { actionKey: string }[] }>({ grants, ...group }: T) {
  return { ...group, actions: grants.map((grant) => grant.actionKey) }
}

export async function getGroup(client: Client, id: number) {
  const group = withActions(found(await client.groupManager.findUnique({ where: { id }, include: withKeys })))
  const superMembers = await client.masterGroup.count({
    where: { groupId: SUPER_GROUP_ID, master: { memberships: { some: { groupId: id } } } },
  })
  return { ...group, hasSuperMember: superMembers > 0 }
}

export async function allGroups(client: Client) {
  return (await client.groupManager.findMany({ include: withKeys, orderBy: { id: 'asc' } })).map(withActions)
}

/** Filtered here and not in SQL, whose LIKE folds only ASCII. Groups number in the hundreds. */
export async function matchingGroups(client: Client, query: Query) {
  const wanted = searchable(query.q ?? '')
  return (await client.groupManager.findMany({ include: withCounts, orderBy: { id: 'asc' } })).filter((group) => {
    const translated = group.name === builtInNames.group.en ? builtInNames.group['zh-CN'] : ''
    return searchable([group.name, translated, group.info].join('\n')).includes(wanted)
  })
}

export async function listGroups(client: Client, query: Query) {
  return pageOf(query.page, await matchingGroups(client, query))
}

export function countMembers(client: Client, groupId: number): Promise<number> {
  return client.masterGroup.count({ where: { groupId } })
}

const withSuperFlag = {
  omit: { password: true },
  include: { memberships: { where: { groupId: SUPER_GROUP_ID }, select: { id: true } } },
} satisfies Prisma.MasterDefaultArgs

export async function listMembers(client: Client, groupId: number, query: Query) {
  const where = { groupId, master: query.q ? matching(query.q) : undefined }
  return paged(query.page, await client.masterGroup.count({ where }), (range) =>
    client.masterGroup.findMany({ ...range, where, include: { master: withSuperFlag }, orderBy: { masterId: 'asc' } }),
  )
}

export async function findNonMembers(client: Client, groupId: number, q: string) {
  const where = { ...matching(q), memberships: { none: { groupId } } }
  return paged('1', await client.master.count({ where }), (range) =>
    client.master.findMany({ ...range, ...withSuperFlag, where, orderBy: byName }),
  )
}

export function listGrants(client: Client, groupId: number) {
  return client.actionGroup.findMany({ where: { groupId } })
}
