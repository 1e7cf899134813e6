import { SUPER_GROUP_ID } from '../domain/built-ins.js'
import type { Catalog } from '../domain/menu.js'
import type { Holder } from '../domain/rules.js'
import { inChunks } from './chunks.js'
import type { Client } from './database.js'
import { Prisma } from './generated/client.js'

// Raw queries, because every cache miss and every write runs them, and a model query takes three times as long.

export interface Person {
  id: number
  name: string
  truename: string | null
  dept: string | null
  language: string | null
  disabled: boolean
  mustChangePassword: boolean
  /** Ended ones too, until they are swept. */
  groups: { id: number; name: string; expiresAt: Date | null }[]
  leads: { id: number; name: string }[]
}

export interface Access extends Person, Omit<Holder, 'id' | 'leads'> {
  /** The instant at which a membership ends, and this answer with it. */
  validUntil: number
  can(action: string): boolean
}

export type Grants = ReadonlyMap<number, ReadonlySet<string>>

export const displayOrder = [{ order: 'asc' as const }, { id: 'asc' as const }]

/** Memberships that have not ended, for queries about many people. */
export const current = () => ({ OR: [{ expiresAt: null }, { expiresAt: { gt: new Date() } }] })

const nothing: ReadonlySet<string> = new Set()

/** The one resolver: the guard, the menu, the gateway, the rules and every explanation ask it. */
export function combine(person: Person, grants: Grants, now = Date.now()): Access {
  const groups = person.groups.filter(({ expiresAt }) => expiresAt === null || expiresAt.getTime() > now)
  const actions = unionOf(groups, grants)
  return {
    ...person,
    groups,
    actions,
    ledActions: unionOf(person.leads, grants),
    isSuper: groups.some(({ id }) => id === SUPER_GROUP_ID),
    validUntil: Math.min(...groups.map(({ expiresAt }) => expiresAt?.getTime() ?? Infinity)),
    can: person.disabled ? () => false : (action) => actions.has(action),
  }
}

function unionOf(groups: { id: number }[], grants: Grants): ReadonlySet<string> {
  if (groups.length < 2) return (groups[0] && grants.get(groups[0].id)) ?? nothing
  const union = new Set<string>()
  for (const { id } of groups) for (const key of grants.get(id) ?? nothing) union.add(key)
  return union
}

export async function resolveAccess(client: Client, id: number): Promise<Access | undefined> {
  return (await resolveMany(client, [id])).get(id)
}

export async function resolveMany(client: Client, ids: number[]): Promise<Map<number, Access>> {
  const people = await readPeople(client, ids)
  const grants = await readGrants(client, groupIdsOf(people))
  return new Map(people.map((person) => [person.id, combine(person, grants)]))
}

export const groupIdsOf = (people: Person[]) => [
  ...new Set(people.flatMap(({ groups, leads }) => [...groups, ...leads].map(({ id }) => id))),
]

interface PersonRow extends Pick<Person, 'id' | 'name' | 'truename' | 'dept' | 'language' | 'disabled'> {
  mustchangepassword: boolean
  groupid: number | null
  groupname: string
  expires: Date | null
  leads: bigint | number | null
}

export async function readPeople(client: Client, ids: number[]): Promise<Person[]> {
  const rows = await inChunks(
    [...new Set(ids)],
    (chunk) => client.$queryRaw<PersonRow[]>`
    SELECT m.id, m.name, m.truename, m.dept, m.language, m.disabled, m.mustchangepassword, g.groupid, g.groupname,
      mg.expires, (SELECT count(*) FROM menugate_lead l WHERE l.masterid = m.id) AS leads
    FROM master m LEFT JOIN mastergroup mg ON mg.masterid = m.id LEFT JOIN groupmanager g ON g.groupid = mg.groupid
    WHERE m.id IN (${Prisma.join(chunk)}) ORDER BY g.groupid`,
  )

  const people = new Map<number, Person>()
  for (const {
    name,
    truename,
    dept,
    language,
    disabled,
    mustchangepassword,
    groupid,
    groupname,
    expires,
    ...row
  } of rows) {
    const id = Number(row.id)
    const person = people.get(id) ?? {
      id,
      name,
      truename,
      dept,
      language,
      disabled,
      mustChangePassword: mustchangepassword,
      groups: [],
      leads: [],
    }
    people.set(id, person)
    if (groupid !== null) person.groups.push({ id: Number(groupid), name: groupname, expiresAt: expires })
  }

  const leaders = [...new Set(rows.filter(({ leads }) => Number(leads) > 0).map(({ id }) => Number(id)))]
  const leads = await inChunks(leaders, (chunk) =>
    client.groupLead.findMany({
      where: { masterId: { in: chunk }, groupId: { not: SUPER_GROUP_ID } },
      select: { masterId: true, group: { select: { id: true, name: true } } },
      orderBy: { groupId: 'asc' },
    }),
  )
  for (const { masterId, group } of leads) if (group) people.get(masterId)?.leads.push(group)
  return [...people.values()]
}

export async function readGrants(client: Client, groupIds: number[]): Promise<Map<number, Set<string>>> {
  const grants = new Map(groupIds.map((id) => [id, new Set<string>()]))
  const rows = await inChunks(
    groupIds,
    (chunk) => client.$queryRaw<{ groupid: number; action: string }[]>`
    SELECT ag.groupid, ag.action FROM actiongroup ag JOIN action a ON a.action = ag.action
    WHERE ag.groupid IN (${Prisma.join(chunk)})`,
  )
  for (const { groupid, action } of rows) grants.get(Number(groupid))?.add(action)
  return grants
}

export async function readCatalog(client: Client): Promise<Catalog> {
  return {
    columns: await client.actionColumn.findMany({ orderBy: displayOrder }),
    actions: await client.action.findMany({ orderBy: displayOrder }),
  }
}
