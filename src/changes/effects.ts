import { createHash } from 'node:crypto'
import type { Access } from '../access/resolver.js'
import { NO_ACTIONS } from '../access/resolver.js'
import type { Group } from '../access/rows.js'
import { seesMemberships } from '../access/visibility.js'
import { found } from '../common/errors.js'
import { byName } from '../common/names.js'
import { forEachInSlices } from '../common/slices.js'
import type { Plan, Step } from './plan.js'
import { subjectNames } from './subjects/index.js'

/** What a change does to one person, counting what they keep through other groups. */
export interface Effect {
  name: string
  gains: string[]
  loses: string[]
}

export interface Effects {
  gaining: number
  losing: number
  total: number
  /** The first of those who lose something, then of those who only gain. Empty for an actor who gets only counts. */
  people: Effect[]
  /** Stands for the effect on everybody, also on those who are not shown. */
  mark: string
}

const PEOPLE_SHOWN = 100

export function differenceOf(had: ReadonlySet<string>, has: ReadonlySet<string>): string[] {
  const missing: string[] = []
  if (had !== has) for (const key of had) if (!has.has(key)) missing.push(key)
  return missing
}

/** A disabled person counts as holding nothing. */
export async function effectsOf(plan: Plan): Promise<Effects> {
  const hash = createHash('sha256')
  const counts = { gaining: 0, losing: 0, total: 0 }
  const [losers, gainers]: [Effect[], Effect[]] = [[], []]
  const compare = comparer()
  const usable = (access?: Access) => (access && !access.disabled ? access.actions : NO_ACTIONS)
  await plan.draft.compareAll(({ before, after }) => {
    const [had, has] = [usable(before), usable(after)]
    const { gains, loses, mark } = compare(had, has)
    if (gains.length + loses.length === 0) return
    const { id, name } = found(after ?? before)
    hash.update(`${id} ${mark}`)
    counts.total++
    counts.gaining += Number(gains.length > 0)
    counts.losing += Number(loses.length > 0)
    const list = loses.length > 0 ? losers : gainers
    if (list.length < PEOPLE_SHOWN) list.push({ name, gains, loses })
  })
  return {
    ...counts,
    people: seesMemberships(plan.actor) ? [losers, gainers].flatMap(byName) : [],
    mark: hash.digest('hex'),
  }
}

/** Equal for two plans only if they make the same changes, with the same effects. It ties a confirmation to its preview. */
export async function digestOf(plan: Plan, { mark }: Effects): Promise<string> {
  const hash = createHash('sha256').update(mark)
  for (const name of subjectNames) {
    await forEachInSlices<Step<unknown> & Partial<Record<'master' | 'group', { id: number }>>>(
      plan.steps[name],
      ({ before, after, master, group }) =>
        hash.update(JSON.stringify([name, master?.id, group?.id, withoutStamp(before), withoutStamp(after)])),
    )
  }
  return hash.digest('hex')
}

/** People in one group share its set of actions, so each pair of sets is compared once. */
function comparer() {
  type Keys = ReadonlySet<string>
  const known = new WeakMap<Keys, WeakMap<Keys, { gains: string[]; loses: string[]; mark: string }>>()
  return (had: Keys, has: Keys) => {
    const from = known.get(had) ?? new WeakMap()
    if (!from.has(has)) {
      const [gains, loses] = [differenceOf(has, had).sort(), differenceOf(had, has).sort()]
      from.set(has, { gains, loses, mark: createHash('sha256').update(`+${gains} -${loses}`).digest('base64') })
      known.set(had, from)
    }
    return found(known.get(had)?.get(has))
  }
}

/** A group's stamp moves with any of its grants, which may have nothing to do with this change. */
const withoutStamp = (row: unknown) =>
  (row as Group | undefined)?.stamp ? { ...(row as Group), stamp: undefined } : row
