import { allOf, idsWhere, inGroup } from '../../access/filters.js'
import { whyNotChangeMembers } from '../../access/policy.js'
import type { Access } from '../../access/resolver.js'
import { readReach } from '../../access/resolver.js'
import { SUPER_GROUP_ID } from '../../common/built-ins.js'
import { paged, type Query } from '../../common/paging.js'
import type { Client } from '../../db/database.js'
import { sql } from '../../db/dialect.js'
import { remember } from '../../db/memo.js'

export const mayDecideSome = (me: Access) => me.leads.length > 0 || me.can('menugate.members.edit')

/** With a key, only the groups that would give that action. */
export async function requestableGroups(client: Client, me: Access, actionKey?: string) {
  const groups = await client.groupManager.findMany({
    where: {
      requestable: true,
      id: { not: SUPER_GROUP_ID },
      grants: actionKey === undefined ? undefined : { some: { actionKey } },
    },
    orderBy: { name: 'asc' },
  })
  return groups.filter((group) => !me.groups.some(({ id, expiresAt }) => id === group.id && !expiresAt))
}

export const mayAsk = async (client: Client, me: Access) => (await requestableGroups(client, me)).length > 0

export function ownRequests(client: Client, masterId: number) {
  return client.accessRequest.findMany({
    where: { masterId },
    include: { group: true },
    orderBy: { id: 'desc' },
    take: 20,
  })
}

const superWhoAsked = () => allOf(inGroup(SUPER_GROUP_ID), sql`m.id IN (SELECT masterid FROM menugate_request)`)

/** Other people's requests for the groups whose members this person may change. */
async function withinReach(client: Client, me: Access, isOpen: boolean) {
  const where = {
    status: isOpen ? 'open' : { not: 'open' },
    masterId: { notIn: [me.id, ...(me.isSuper ? [] : await idsWhere(client, superWhoAsked()))] },
  }
  if (me.isSuper) return where
  const asked = (await client.accessRequest.groupBy({ by: ['groupId'], where: { status: where.status } })).map(
    ({ groupId }) => groupId,
  )
  const grants = await readReach(client, asked)
  const ids = asked.filter((id) => !whyNotChangeMembers(me, { id, name: '', reach: grants.get(id) ?? [] }))
  return { ...where, groupId: { in: ids } }
}

export async function countOpenRequests(client: Client, me: Access, revision?: bigint): Promise<number> {
  return remember(
    client,
    `requests for ${me.id}`,
    async () => client.accessRequest.count({ where: await withinReach(client, me, true) }),
    'everything',
    revision,
  )
}

export async function listRequests(client: Client, me: Access, query: Query) {
  const isOpen = query.status !== 'decided'
  const where = await withinReach(client, me, isOpen)
  const include = {
    group: true,
    master: { select: { id: true, name: true, truename: true, dept: true, disabled: true } },
  }
  return paged(query.page, await client.accessRequest.count({ where }), (range) =>
    client.accessRequest.findMany({ ...range, where, include, orderBy: { id: isOpen ? 'asc' : 'desc' } }),
  )
}
