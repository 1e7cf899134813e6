import type { FastifyInstance } from 'fastify'
import { Refusal } from '../../common/errors.js'
import { limits } from '../../common/limits.js'
import type { Client } from '../../db/connection.js'
import { readSettings } from '../../db/settings.js'
import { repeat } from '../../web/repeat.js'
import { siteOf } from '../../web/site.js'
import type { KeyHolder } from '../settings/secrets.js'
import { isConfigured } from './directory.js'
import { recordUnapplied, runSync } from './sync.js'

const TURN = { id: 1 }
/** A turn outlasts a server that dies by this long. */
const LEASE_MS = 3 * limits.syncTickMs

export async function startSchedule(app: FastifyInstance): Promise<void> {
  repeat(app, limits.syncTickMs, () => syncIfDue(siteOf(app)))
}

export const lastTurn = (client: Client) => client.syncTurn.findUnique({ where: TURN })

/** Of several servers, the one that takes the turn runs. Tells whether this one did. */
export async function syncIfDue(site: KeyHolder): Promise<boolean> {
  const { db } = site
  const startedAt = new Date()
  const lease = () => ({ busyUntil: new Date(Date.now() + LEASE_MS) })
  // Asked of the reader first, so that an idle server takes no write lock.
  const hasTurn =
    (await isDue(db.read)) &&
    (await db.transaction(async (tx) => {
      const turn = { startedAt, ...lease() }
      return (await isDue(tx)) && tx.syncTurn.upsert({ where: TURN, create: { ...TURN, ...turn }, update: turn })
    }))
  if (!hasTurn) return false

  // If this fails, the worst is that another server reads the directory too.
  const renew = () => db.transaction((tx) => tx.syncTurn.updateMany({ where: TURN, data: lease() })).catch(() => {})
  const renewal = setInterval(renew, limits.syncTickMs).unref()
  try {
    await runSync(site, { origin: 'schedule' })
  } catch (error) {
    if (error instanceof Refusal) return true
    // Nobody watches a schedule, so a fault of ours must show on the page as well.
    const start = { origin: 'schedule', startedByName: null, startedAt } as const
    await recordUnapplied(site, start, { status: 'failed', problem: { code: 'unavailable' } })
    throw error
  } finally {
    clearInterval(renewal)
  }
  return true
}

async function isDue(client: Client): Promise<boolean> {
  const settings = await readSettings(client)
  const minutes = settings['ldap.syncMinutes']
  if (!minutes || !isConfigured(settings)) return false
  const turn = await lastTurn(client)
  return !turn || Date.now() >= Math.max(turn.startedAt.getTime() + minutes * 60_000, turn.busyUntil.getTime())
}
