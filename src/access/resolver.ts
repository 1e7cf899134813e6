import { SUPER_GROUP_ID } from '../common/built-ins.js'
import type { Client } from '../db/connection.js'
import { endOf, hasEnded } from './ends.js'
import { readIntake } from './intake.js'
import type { Grants, Group, Identity, Membership, Person } from './rows.js'
import { groupIdsOf, readGrants, readPeople } from './rows.js'

export const NO_ACTIONS: ReadonlySet<string> = new Set()

/**
 * Who holds what, through which group, until when. What a person holds does not depend on their being enabled. The
 * unions are made when first asked for, because most checks of a large change need none.
 */
export class Access implements Person {
  readonly id: number
  readonly name: string
  readonly truename: string | null
  readonly dept: string | null
  readonly position: string | null
  readonly language: string | null
  readonly disabled: boolean
  readonly disabledHere: boolean
  readonly identities: readonly Identity[]
  readonly hasPassword: boolean
  readonly passwordSetAt: number
  readonly hasSecondStep: boolean
  readonly mustChangePassword: boolean
  /** Only the memberships that have not ended. */
  readonly groups: Membership[]
  readonly leads: Group[]
  readonly leadsThrough: Person['leadsThrough']
  /** When their membership of group 1 ends, as `endOf` gives it. */
  readonly superUntil: number
  /** The instant at which a membership ends, and this answer with it. */
  readonly validUntil: number

  readonly #held: ReadonlySet<string>[]
  readonly #led: ReadonlySet<string>[]
  #can?: (action: string) => boolean
  #actions?: ReadonlySet<string>
  #ledActions?: ReadonlySet<string>

  constructor(person: Person, grants: Pick<Grants, 'get'>, now: number) {
    this.id = person.id
    this.name = person.name
    this.truename = person.truename
    this.dept = person.dept
    this.language = person.language
    this.position = person.position
    this.disabled = person.disabled
    this.disabledHere = person.disabledHere
    this.identities = person.identities
    this.hasPassword = person.hasPassword
    this.passwordSetAt = person.passwordSetAt
    this.hasSecondStep = person.hasSecondStep
    this.mustChangePassword = person.mustChangePassword
    this.groups = person.groups.filter((membership) => !hasEnded(membership, now))
    this.leads = person.leads
    this.leadsThrough = person.leadsThrough
    this.superUntil = endOf(this.groups.find(({ id }) => id === SUPER_GROUP_ID))
    this.validUntil = this.groups.reduce((first, group) => Math.min(first, endOf(group)), Infinity)
    this.#held = setsOf(this.groups, grants)
    this.#led = setsOf([...this.leads, ...this.leadsThrough], grants)
  }

  get isSuper(): boolean {
    return this.superUntil > 0
  }

  /** It can be passed around by itself. */
  get can(): (action: string) => boolean {
    if (!this.#can) {
      const usable = this.disabled ? NO_ACTIONS : this.actions
      this.#can = usable.has.bind(usable)
    }
    return this.#can
  }

  get actions(): ReadonlySet<string> {
    this.#actions ??= unionOf(this.#held)
    return this.#actions
  }

  /** The actions of the groups that they lead, and of those that include them. */
  get ledActions(): ReadonlySet<string> {
    this.#ledActions ??= unionOf(this.#led)
    return this.#ledActions
  }

  through(action: string): Membership[] {
    return this.groups.filter((_group, index) => this.#held[index]?.has(action))
  }

  /** When the last group that gives it ends, as `endOf` gives it. */
  until(action: string): number {
    return lastEndOf(this.through(action))
  }
}

/** The one resolver: the guard, the menu, the lists, the explanations and the checks all ask it. */
export const resolve = (person: Person, grants: Pick<Grants, 'get'>, now = Date.now()) =>
  new Access(person, grants, now)

const setsOf = (groups: { id: number }[], grants: Pick<Grants, 'get'>) =>
  groups.map(({ id }) => grants.get(id) ?? NO_ACTIONS)

export const lastEndOf = (groups: Membership[]) => groups.reduce((last, group) => Math.max(last, endOf(group)), 0)

export function unionOf(sets: ReadonlySet<string>[]): ReadonlySet<string> {
  if (sets.length < 2) return sets[0] ?? NO_ACTIONS
  const union = new Set<string>()
  for (const set of sets) for (const key of set) union.add(key)
  return union
}

/** What a member of each of these groups gets: its actions, and those of every group that includes it. */
export async function readReach(client: Client, groupIds: number[]): Promise<Map<number, ReadonlySet<string>>> {
  const intake = await readIntake(client)
  const families = groupIds.map((id) => [id, ...intake.including(id)] as const)
  const grants = await readGrants(client, [...new Set(families.flat())])
  return new Map(families.map((family) => [family[0], unionOf(family.map((id) => grants.get(id) ?? NO_ACTIONS))]))
}

export async function resolveAccess(client: Client, id: number): Promise<Access | undefined> {
  return (await resolveMany(client, [id])).get(id)
}

export async function resolveMany(client: Client, ids: number[]): Promise<Map<number, Access>> {
  const people = await readPeople(client, ids)
  const grants = await readGrants(client, groupIdsOf(people))
  return new Map(people.map((person) => [person.id, resolve(person, grants)]))
}
