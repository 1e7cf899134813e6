import { current } from '../../db/access.js'
import type { Client } from '../../db/database.js'
import type { Prisma } from '../../db/generated/client.js'
import { builtInNames, SUPER_GROUP_ID } from '../../domain/built-ins.js'
import { found } from '../../domain/errors.js'
import { searchable } from '../../domain/names.js'
import { paged, pageOf, type Query } from '../paging.js'
import { byName, matching } from '../staff/find.js'

const withKeys = { grants: { select: { actionKey: true } } } as const

function withActions<T extends { grants: { actionKey: string }[] }>({ grants, ...group }: T) {
  return { ...group, actions: grants.map((grant) => grant.actionKey) }
}

export async function getGroup(client: Client, id: number) {
  return withActions(found(await client.groupManager.findUnique({ where: { id }, include: withKeys })))
}

export async function hasSuperMember(client: Client, groupId: number): Promise<boolean> {
  const where = { groupId: SUPER_GROUP_ID, ...current(), master: { memberships: { some: { groupId, ...current() } } } }
  return (await client.masterGroup.count({ where })) > 0
}

export const emptyGroups = () => ({ memberships: { none: current() } })

export async function allGroups(client: Client) {
  return (await client.groupManager.findMany({ include: withKeys, orderBy: { id: 'asc' } })).map(withActions)
}

/** Filtered here and not in SQL, whose LIKE folds only ASCII. Groups number in the hundreds. */
export async function matchingGroups(client: Client, query: Query) {
  const wanted = searchable(query.q ?? '')
  return (
    await client.groupManager.findMany({
      where: query.status === 'empty' ? emptyGroups() : undefined,
      orderBy: { id: 'asc' },
    })
  ).filter((group) => {
    const translated = group.name === builtInNames.group.en ? builtInNames.group['zh-CN'] : ''
    return searchable([group.name, translated, group.info].join('\n')).includes(wanted)
  })
}

export async function listGroups(client: Client, query: Query) {
  const list = await pageOf(query.page, await matchingGroups(client, query))
  const where = { groupId: { in: list.rows.map(({ id }) => id) } }
  const grants = await client.actionGroup.groupBy({ by: ['groupId'], where, _count: true })
  const members = await client.masterGroup.groupBy({ by: ['groupId'], where: { ...where, ...current() }, _count: true })
  const countIn = (counts: { groupId: number; _count: number }[], id: number) =>
    counts.find(({ groupId }) => groupId === id)?._count ?? 0
  return {
    ...list,
    rows: list.rows.map((group) => ({
      ...group,
      grants: countIn(grants, group.id),
      members: countIn(members, group.id),
    })),
  }
}

export function countMembers(client: Client, groupId: number): Promise<number> {
  return client.masterGroup.count({ where: { groupId, ...current() } })
}

const withSuperFlag = () =>
  ({
    omit: { password: true },
    include: { memberships: { where: { groupId: SUPER_GROUP_ID, ...current() }, select: { id: true } } },
  }) satisfies Prisma.MasterDefaultArgs

export async function listMembers(client: Client, groupId: number, query: Query) {
  const where = { groupId, ...current(), master: query.q ? matching(query.q) : undefined }
  return paged(query.page, await client.masterGroup.count({ where }), (range) =>
    client.masterGroup.findMany({
      ...range,
      where,
      include: { master: withSuperFlag() },
      orderBy: { masterId: 'asc' },
    }),
  )
}

export async function findNonMembers(client: Client, groupId: number, q: string) {
  const where = { ...matching(q), memberships: { none: { groupId, ...current() } } }
  return paged('1', await client.master.count({ where }), (range) =>
    client.master.findMany({ ...range, ...withSuperFlag(), where, orderBy: byName }),
  )
}

export function listGrants(client: Client, groupId: number) {
  return client.actionGroup.findMany({ where: { groupId } })
}
