import { type Author, operator } from '../../changes/actor.js'
import { applyPlan } from '../../changes/apply.js'
import { AuditLog } from '../../changes/audit-log.js'
import { digestOf, effectsOf } from '../../changes/effects.js'
import { write } from '../../changes/write.js'
import { Refusal } from '../../common/errors.js'
import type { Client } from '../../db/connection.js'
import { readSettings } from '../../db/settings.js'
import { EDIT } from '../directory/page.js'
import type { KeyHolder } from '../settings/secrets.js'
import { isConfigured, openDirectory } from './directory.js'
import { changeNames, directoryActor, LDAP, planSync, type SyncPlan } from './plan.js'
import { type Reading, readDirectory } from './read.js'
import { type Counts, isNews, lastApplied, type Outcome, recordRun, type Start } from './runs.js'

export interface SyncRequest {
  origin: Start['origin']
  /** Who pressed the button. They must still be allowed to when the changes are written. */
  by?: { author: Author; name: string }
  /** Lifts a hold: outright, or only for the changes whose preview had this digest. */
  confirmed?: true | { digest: string }
}

/** Reads everything first, and takes the write lock only if there is something to write. */
export async function runSync(site: KeyHolder, request: SyncRequest): Promise<Outcome> {
  const { db } = site
  const start: Start = { origin: request.origin, startedByName: request.by?.name ?? null, startedAt: new Date() }
  if (!isConfigured(await readSettings(db.read))) throw new Refusal({ code: 'ldapNotSetUp' })
  let outcome: Outcome
  try {
    const reading = await readForSync(site)
    outcome = await db.snapshot(async (client) => outcomeOf(client, await planSync(client, reading), request))
    if (outcome.status === 'applied') return await apply(site, reading, request, start)
  } catch (error) {
    if (!(error instanceof Refusal) || isAboutRequest(error)) throw error
    outcome = { status: 'failed', problem: error.problems[0] }
  }
  await recordUnapplied(site, start, outcome)
  return outcome
}

export async function recordUnapplied({ db }: KeyHolder, start: Start, outcome: Outcome): Promise<void> {
  if (await isNews(db.read, outcome))
    await write({ db, actor: directoryActor }, null, ({ tx, log }) => recordRun(tx, log, start, outcome))
}

/** The same run without its last step. */
export async function previewSync(site: KeyHolder, origin: Start['origin']) {
  const reading = await readForSync(site)
  return site.db.snapshot(async (client) => {
    const planned = await planSync(client, reading)
    const { plan, changes, notes } = planned
    const effects = await effectsOf(plan)
    const outcome = await outcomeOf(client, planned, { origin })
    return { outcome, changes, notes, effects, digest: await digestOf(plan, effects) }
  })
}

async function readForSync(site: KeyHolder): Promise<Reading> {
  const { read } = site.db
  const directory = await openDirectory(site, await readSettings(read))
  const linked = await read.identity.findMany({ where: LDAP, select: { subject: true } })
  return readDirectory(
    directory,
    linked.map(({ subject }) => subject),
  )
}

/** The sync itself is sound after these. */
const isAboutRequest = ({ problems: [{ code }] }: Refusal) =>
  ['syncMoved', 'syncOvertaken', 'signedOut', 'missingAction'].includes(code)

async function outcomeOf(client: Client, planned: SyncPlan, { origin, confirmed }: SyncRequest): Promise<Outcome> {
  const { plan, changes, losing, isMassLoss, notes } = planned
  if (plan.isEmpty) return { status: 'unchanged', notes }
  const counts = Object.fromEntries(changeNames.map((name) => [name, changes[name].length])) as Counts
  // Whoever types the command has `--dry-run` for a preview.
  const isFirst = origin !== 'command' && !(await lastApplied(client))
  if (confirmed || !(isFirst || isMassLoss)) return { status: 'applied', counts, notes }
  return { status: 'held', why: isMassLoss ? 'massLoss' : 'first', counts, losing, notes }
}

/** Plans again under the lock, since anything may have changed here meanwhile. */
function apply({ db }: KeyHolder, reading: Reading, request: SyncRequest, start: Start): Promise<Outcome> {
  const { by, confirmed } = request
  return write(by?.author ?? { db, actor: operator }, EDIT, async ({ tx, log: askersLog }) => {
    // An older reading would undo a newer one.
    const last = await lastApplied(tx)
    if (last && last.startedAt > start.startedAt && last.startedAt <= new Date())
      throw new Refusal({ code: 'syncOvertaken' })
    const planned = await planSync(tx, reading)
    const { plan } = planned
    if (typeof confirmed === 'object' && confirmed.digest !== (await digestOf(plan, await effectsOf(plan))))
      throw new Refusal({ code: 'syncMoved' })

    const outcome = await outcomeOf(tx, planned, request)
    const log = new AuditLog(tx, plan.actor)
    if (outcome.status === 'applied') {
      if (confirmed) askersLog.record({ kind: 'sync.confirmed' })
      await askersLog.flush()
      await applyPlan(plan, log)
    }
    await recordRun(tx, log, start, outcome)
    await log.flush()
    return outcome
  })
}
