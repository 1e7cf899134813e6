import { allOf, holding, idsWhere, inGroup, isEnabled, leading } from '../access/filters.js'
import { whyNotDecide } from '../access/policy.js'
import { readReach, resolveAccess, resolveMany } from '../access/resolver.js'
import { SUPER_GROUP_ID } from '../common/built-ins.js'
import { found } from '../common/errors.js'
import type { LogEvent } from '../common/events.js'
import { excerpt } from '../common/input.js'
import { titleOf } from '../common/names.js'
import type { Client } from '../db/connection.js'
import { among, sql } from '../db/dialect.js'
import { readSettings } from '../db/settings.js'
import { AuditLog } from './audit-log.js'
import { enqueue, isAnyOn, type Notice, reachable } from './notice-queue.js'

// Notices are made from a transaction's events, so that no way of making a change can forget one.

/** Gets all of one transaction's events of its kinds, so that it can make one notice of many. */
type Rule = (tx: Client, events: LogEvent[]) => Notice[] | Promise<Notice[]>

const rules: [kinds: string[], rule: Rule][] = [
  [['request.made'], requestsMade],
  [['request.approved', 'request.declined'], requestsDecided],
  [['password.changed', 'password.reset'], toOwner('notice.passwordChanged')],
  [['password.linkIssued', 'password.linkEmailed'], linksIssued],
  [
    ['secondStep.added', 'secondStep.removed', 'secondStep.reset', 'secondStep.renewed'],
    toOwner('notice.secondStepChanged'),
  ],
  [['membership.added'], newSupers],
  [['sync.held'], toDirectoryKeepers('notice.syncHeld')],
  [['sync.failed'], toDirectoryKeepers('notice.syncFailed')],
]
const noteworthyKinds = new Set(rules.flatMap(([kinds]) => kinds))

const isNoteworthy = ({ kind, group }: LogEvent) =>
  noteworthyKinds.has(kind) && (kind !== 'membership.added' || group?.id === SUPER_GROUP_ID)

export class NoticingLog extends AuditLog {
  readonly #noteworthy: LogEvent[] = []

  override record(event: LogEvent): void {
    super.record(event)
    if (isNoteworthy(event)) this.#noteworthy.push(event)
  }

  /** The last step of a transaction, when its rows say who is to be told. */
  async finish(): Promise<void> {
    await this.flush()
    await queueNoticesOf(this.tx, this.#noteworthy.splice(0))
  }
}

/** With no events it asks the database nothing, and with no channel set up only for the settings. */
async function queueNoticesOf(tx: Client, events: LogEvent[]): Promise<void> {
  if (events.length === 0) return
  const settings = await readSettings(tx)
  if (!isAnyOn(settings)) return
  for (const [kinds, rule] of rules) {
    const matching = events.filter(({ kind }) => kinds.includes(kind))
    if (matching.length > 0) await enqueue(tx, settings, await rule(tx, matching))
  }
}

const ownersOf = (events: LogEvent[]) => events.map(({ master }) => found(master).id)

function toOwner(key: Notice['key']): Rule {
  return (_tx, events) => ownersOf(events).map((id) => ({ to: [id], key, path: '/account' }))
}

/** Not to somebody who is being sent the link itself, nor to new staff, who have no account to lose yet. */
async function linksIssued(tx: Client, events: LogEvent[]): Promise<Notice[]> {
  const emailed = new Set(ownersOf(events.filter(({ kind }) => kind !== 'password.linkIssued')))
  const ids = ownersOf(events).filter((id) => !emailed.has(id))
  const to = await idsWhere(tx, sql`m.id ${among(tx, ids)} AND (m.passwordset IS NOT NULL OR m.lastsignin IS NOT NULL)`)
  return [{ to, key: 'notice.linkIssued' }]
}

async function requestsMade(tx: Client, events: LogEvent[]): Promise<Notice[]> {
  const notices: Notice[] = []
  for (const event of events) {
    const [requester, group] = [found(await resolveAccess(tx, found(event.master).id)), found(event.group)]
    const grants = { ...group, reach: (await readReach(tx, [group.id])).get(group.id) ?? [] }
    const deciders = async (filter: ReturnType<typeof holding>) => {
      const people = await resolveMany(tx, await reachable(tx, await idsWhere(tx, filter)))
      return [...people.values()].filter((person) => !whyNotDecide(person, grants, requester)).map(({ id }) => id)
    }
    const leads = await deciders(leading(tx, [group.id]))
    const request = await tx.accessRequest.findFirst({
      where: { masterId: requester.id, groupId: group.id, status: 'open' },
    })
    notices.push(
      {
        to: leads.length > 0 ? leads : await deciders(holding('menugate.members.edit')),
        key: 'notice.requestMade',
        values: { person: titleOf(requester), group: group.name, reason: String(event.after?.reason) },
        path: '/requests',
        needs: { groupId: group.id },
        requestId: request?.id,
      },
      {
        to: 'chat',
        key: 'notice.requestWaits',
        values: { group: group.name },
        path: '/requests',
        requestId: request?.id,
      },
    )
  }
  return notices
}

function requestsDecided(_tx: Client, events: LogEvent[]): Notice[] {
  return events.flatMap(({ kind, master, group, after }): Notice[] => {
    const outcome = kind === 'request.approved' ? 'Approved' : 'Declined'
    const values = { group: found(group).name }
    return [
      {
        to: [found(master).id],
        key: `notice.yours${outcome}`,
        values: { ...values, note: String(after?.note ?? '') },
        path: '/account',
      },
      { to: 'chat', key: `notice.request${outcome}`, values },
    ]
  })
}

async function newSupers(tx: Client, events: LogEvent[]): Promise<Notice[]> {
  const [count, path] = [events.length, `/groups/${SUPER_GROUP_ID}/members`]
  const names = excerpt(events.map(({ master }) => found(master).name))
  const to = await idsWhere(tx, inGroup(SUPER_GROUP_ID))
  return [
    { to, key: 'notice.newSupersNamed', values: { count, names }, path, needs: { isSuper: true } },
    { to: 'chat', key: 'notice.newSupers', values: { count }, path },
  ]
}

function toDirectoryKeepers(key: Notice['key']): Rule {
  const [action, path] = ['menugate.directory.edit', '/directory']
  return async (tx) => [
    { to: await idsWhere(tx, allOf(isEnabled, holding(action))), key, path, needs: { action } },
    { to: 'chat', key, path },
  ]
}
