import type { Settings } from '../common/settings.js'
import type { Client } from '../db/connection.js'
import type { Database } from '../db/database.js'
import { among } from '../db/dialect.js'
import { noteUse } from '../db/last-use.js'
import type { SettingsCache } from '../db/settings.js'
import { sharedRead } from '../db/shared-read.js'
import { signInRows } from './sign-in-rows.js'

/** The sign-ins that have not run out, as a query's condition. */
export function alive(settings: Settings) {
  const ago = (minutes: number) => ({ gt: new Date(Date.now() - minutes * 60_000) })
  return { createdAt: ago(settings['signin.maxHours'] * 60), lastSeenAt: ago(settings['signin.idleMinutes']) }
}

export interface ConfirmedSignIn {
  masterId: number
  method: string
  revision: bigint
  settings: Settings
  pins: string
}

export type ConfirmSignIn = (id: string) => Promise<ConfirmedSignIn | undefined>

/** What every signed-in request asks. Those that arrive together share one query. */
export function signInReader(
  db: Database,
  settingsOf: SettingsCache,
  onNoteFailure: (error: unknown) => void,
): ConfirmSignIn {
  const readRows = signInRows(db)
  const read = sharedRead(async (ids: string[]) => {
    const { revision, rows } = await readRows(ids)
    const confirmed = new Map<string, ConfirmedSignIn>()
    if (rows.size === 0) return confirmed
    const settings = await settingsOf(revision)
    const limit = alive(settings)
    const [createdAfter, seenAfter] = [limit.createdAt.gt.getTime(), limit.lastSeenAt.gt.getTime()]
    for (const [id, { masterId, method, createdAt, lastSeenAt, pins }] of rows) {
      if (!(createdAt > createdAfter && lastSeenAt > seenAfter)) continue
      noteUse(db, markSeen, id, lastSeenAt)?.catch(onNoteFailure)
      confirmed.set(id, { masterId, method, revision, settings, pins })
    }
    return confirmed
  })
  return (id) => read(id).then((confirmed) => confirmed.get(id))
}

/** An update, never an upsert: a slow request must not bring back a sign-in that has ended. */
const markSeen = (tx: Client, ids: string[]) =>
  tx.$executeRaw`UPDATE menugate_signin SET lastseen = ${new Date()} WHERE id ${among(tx, ids)}`
