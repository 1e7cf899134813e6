import { current } from '../../db/access.js'
import { inChunks } from '../../db/chunks.js'
import type { Client } from '../../db/database.js'
import type { Listing } from '../../sheets/write.js'
import { eventFilter } from '../audit/find.js'
import { matchingActions } from '../catalog/find.js'
import { matchingRules } from '../gateway/rules.js'
import { endText } from '../groups/end-dates.js'
import { matchingGroups } from '../groups/find.js'
import type { Query } from '../paging.js'
import { alive } from '../signins/live.js'
import { matching, staffFilter } from '../staff/find.js'
import { actionRow, asText, groupNameOf, groupRow, PAGE_ROWS, staffPages, staffRow } from './stored.js'
import { columnsOf } from './tables.js'

// What each list's filters select, on all of its pages.

export function staffListing(client: Client, query: Query): Listing {
  async function* pages() {
    for await (const masters of staffPages(client, staffFilter(query))) {
      const memberships = await inChunks(masters, (chunk) =>
        client.masterGroup.findMany({
          where: { masterId: { in: chunk.map(({ id }) => id) }, ...current() },
          include: { group: true },
          orderBy: { group: { name: 'asc' } },
        }),
      )
      const groups = new Map<number, string[]>()
      for (const { masterId, group } of memberships)
        groups.set(masterId, [...(groups.get(masterId) ?? []), groupNameOf(group)])
      yield masters.map((master) => ({ ...staffRow(master), groups: groups.get(master.id)?.join('; ') ?? '' }))
    }
  }
  return { name: 'staff', columns: [...columnsOf('staff'), 'groups'], pages: pages() }
}

export async function groupListing(client: Client, query: Query): Promise<Listing> {
  return { name: 'groups', columns: columnsOf('groups'), pages: [(await matchingGroups(client, query)).map(groupRow)] }
}

export async function actionListing(client: Client, query: Query): Promise<Listing> {
  return {
    name: 'actions',
    columns: columnsOf('actions'),
    pages: [(await matchingActions(client, query)).map(actionRow)],
  }
}

export function memberListing(client: Client, group: { id: number; name: string }, query: Query): Listing {
  async function* pages() {
    const joined = { groupId: group.id, ...current() }
    for await (const masters of staffPages(client, { ...matching(query.q), memberships: { some: joined } })) {
      const rows = await inChunks(masters, (chunk) =>
        client.masterGroup.findMany({ where: { ...joined, masterId: { in: chunk.map(({ id }) => id) } } }),
      )
      const ends = new Map(rows.map(({ masterId, expiresAt }) => [masterId, endText(expiresAt)]))
      yield masters.map(({ id, name }) => asText({ name, groupname: groupNameOf(group), expires: ends.get(id) }))
    }
  }
  return { name: 'members', columns: columnsOf('members'), pages: pages() }
}

export async function ruleListing(client: Client, query: Query): Promise<Listing> {
  return { name: 'rules', columns: columnsOf('rules'), pages: [(await matchingRules(client, query)).map(asText)] }
}

export function signInListing(client: Client): Listing {
  async function* pages() {
    const signIns = await client.signIn.findMany({
      where: alive(),
      include: { master: { select: { name: true } } },
      orderBy: { lastSeenAt: 'desc' },
    })
    yield signIns.map(({ master, address, userAgent, createdAt, lastSeenAt }) => ({
      name: master.name,
      address,
      browser: userAgent,
      signedin: createdAt.toISOString(),
      lastseen: lastSeenAt.toISOString(),
    }))
  }
  return { name: 'sessions', columns: ['name', 'address', 'browser', 'signedin', 'lastseen'], pages: pages() }
}

export function eventListing(client: Client, query: Query, zone: string): Listing {
  const filter = eventFilter(query, zone)
  async function* pages() {
    for (let below: number | undefined, isFull = true; isFull; ) {
      const where = { ...filter, id: { lt: below } }
      const events = await client.auditEvent.findMany({ where, orderBy: { id: 'desc' }, take: PAGE_ROWS })
      yield events.map(({ createdAt, kind, actorName, address, target, groupName, before, after }) =>
        asText({
          time: createdAt.toISOString(),
          event: kind,
          actor: actorName,
          address,
          target,
          group: groupName,
          before,
          after,
        }),
      )
      isFull = events.length === PAGE_ROWS
      below = events.at(-1)?.id
    }
  }
  const columns = ['time', 'event', 'actor', 'address', 'target', 'group', 'before', 'after']
  return { name: 'audit', columns, pages: pages() }
}
