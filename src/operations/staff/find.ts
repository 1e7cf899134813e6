import { current } from '../../db/access.js'
import type { Client } from '../../db/database.js'
import type { Prisma } from '../../db/generated/client.js'
import { found } from '../../domain/errors.js'
import { DAY_MS, limits } from '../../domain/limits.js'
import { canonicalName, searchable, storable } from '../../domain/names.js'
import { idFrom, paged, type Query } from '../paging.js'

/** The second clause finds a row that plain SQL added since the last start. */
export function namedAny(typed: string[]): Prisma.MasterWhereInput {
  const names = typed.map(storable)
  return { OR: [{ nameKey: { in: names.map(canonicalName) } }, { nameKey: null, name: { in: names } }] }
}

export function findByName(client: Client, name: string) {
  return client.master.findFirst({ where: namedAny([name.trim()]), orderBy: { id: 'asc' } })
}

export async function getMaster(client: Client, id: number) {
  return found(await client.master.findUnique({ where: { id } }))
}

export function matching(q = ''): Prisma.MasterWhereInput {
  const words = searchable(q).split(/\s+/).filter(Boolean).slice(0, 8)
  return { AND: words.map((word) => ({ searchText: { contains: word } })) }
}

function havingStatus(status?: string): Prisma.MasterWhereInput {
  const inDays = (days: number) => new Date(Date.now() + days * DAY_MS)
  const longAgo = { lt: inDays(-limits.dormantDays) }
  const statuses = new Map<string | undefined, Prisma.MasterWhereInput>([
    ['active', { disabled: false, password: { not: null } }],
    ['disabled', { disabled: true }],
    ['noPassword', { disabled: false, password: null }],
    ['noGroup', { disabled: false, memberships: { none: current() } }],
    [
      'ending',
      { disabled: false, memberships: { some: { expiresAt: { gt: inDays(0), lte: inDays(limits.endingDays) } } } },
    ],
    [
      'dormant',
      {
        disabled: false,
        memberships: { some: current() },
        OR: [{ lastSignInAt: longAgo }, { lastSignInAt: null, createdAt: longAgo }],
      },
    ],
  ])
  return statuses.get(status) ?? {}
}

export const byName = { nameKey: { sort: 'asc', nulls: 'first' } } as const

const orders = new Map<string | undefined, Prisma.MasterOrderByWithRelationInput>([
  ['truename', { truename: { sort: 'asc', nulls: 'last' } }],
  ['dept', { dept: { sort: 'asc', nulls: 'last' } }],
  ['lastSignIn', { lastSignInAt: { sort: 'desc', nulls: 'last' } }],
])

export function countStaff(client: Client, status?: string): Promise<number> {
  return client.master.count({ where: havingStatus(status) })
}

export function staffFilter(query: Query): Prisma.MasterWhereInput {
  const groupId = idFrom(query.group)
  return {
    AND: [
      matching(query.q),
      havingStatus(query.status),
      groupId ? { memberships: { some: { groupId, ...current() } } } : {},
    ],
    dept: query.dept || undefined,
  }
}

export async function listStaff(client: Client, query: Query) {
  const where = staffFilter(query)
  return paged(query.page, await client.master.count({ where }), (range) =>
    client.master.findMany({
      ...range,
      where,
      include: {
        memberships: { where: current(), select: { group: true, expiresAt: true }, orderBy: { groupId: 'asc' } },
      },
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
