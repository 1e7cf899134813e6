import { closeSync, existsSync, openSync, unlinkSync } from 'node:fs'
import type { Client } from './connection.js'

/** The lock that every transaction takes first: an update of the revision's one row. */
export interface WriteLock {
  take(tx: Client): Promise<unknown>
  /** Called while the lock is still held. */
  beforeEnd?(): void
  /** Whether `take` failed only because another holds the lock. */
  isBusy(error: unknown): boolean
  /** Whether that is a process of Menugate, and not another program. */
  isOurs(client: Client): Promise<boolean>
}

/**
 * SQLite cannot say who holds its lock, so an empty file does. It only decides how long others wait: a full disk may
 * refuse it, and one that a killed process has left goes with the next write.
 */
export function sqliteLock(file: string): WriteLock {
  const sign = `${file}-writing`
  const attempt = (step: () => void) => {
    try {
      step()
    } catch {}
  }
  return {
    async take(tx) {
      await tx.$executeRaw`UPDATE menugate_revision SET value = value`
      attempt(() => closeSync(openSync(sign, 'wx', 0o600)))
    },
    beforeEnd: () => attempt(() => unlinkSync(sign)),
    isBusy: (error) => /SQLITE_BUSY/.test(JSON.stringify(error)),
    isOurs: async () => existsSync(sign),
  }
}

/** The sign is an advisory lock that nobody waits for, keyed by "menu" in ASCII and the table's id. */
export const postgresqlLock: WriteLock = {
  take: (tx) => tx.$executeRaw`
    UPDATE menugate_revision SET value = value RETURNING pg_try_advisory_xact_lock_shared(1835363957, tableoid::int)`,
  isBusy: (error) => /55P03/.test(JSON.stringify(error)),
  async isOurs(client) {
    const holders = await client.$queryRaw<unknown[]>`
      SELECT 1 FROM pg_locks l JOIN pg_database d ON d.oid = l.database AND d.datname = current_database()
      WHERE l.locktype = 'advisory' AND l.classid = 1835363957 AND l.objid = 'menugate_revision'::regclass`
    return holders.length > 0
  },
}
