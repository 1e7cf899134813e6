import { createHash, randomUUID } from 'node:crypto'
import { readdirSync, readFileSync } from 'node:fs'

// Applied and recorded as Prisma Migrate does, without the engine that its CLI has to download.

const folder = new URL('../../prisma/migrations/', import.meta.url)

export const MIGRATION_WAIT_MS = 120_000

export const shippedMigrations = readdirSync(folder)
  .filter((name) => /^\d/.test(name))
  .sort()

export function pendingMigrations(applied: string[]): string[] {
  const unknown = applied.find((name) => !shippedMigrations.includes(name))
  if (unknown && !applied.some((name) => shippedMigrations.includes(name)))
    throw new Error("it holds another application's migrations. Give Menugate its own file or PostgreSQL ?schema=.")
  if (unknown) throw new Error(`it has migration ${unknown}, which this release does not know. Upgrade Menugate.`)
  return shippedMigrations.filter((name) => !applied.includes(name))
}

/** The migration's statements, followed by the one that records it. */
export function migrationScript(name: string, dialect: 'sqlite' | 'postgresql'): string {
  const sql = readFileSync(new URL(`${name}/${dialect === 'sqlite' ? 'migration' : dialect}.sql`, folder), 'utf8')
  const time = dialect === 'sqlite' ? 'DATETIME' : 'TIMESTAMPTZ'
  return `${sql}
    CREATE TABLE IF NOT EXISTS _prisma_migrations (
      id TEXT PRIMARY KEY NOT NULL, checksum TEXT NOT NULL, finished_at ${time}, migration_name TEXT NOT NULL,
      logs TEXT, rolled_back_at ${time}, started_at ${time} NOT NULL DEFAULT current_timestamp,
      applied_steps_count INTEGER NOT NULL DEFAULT 0);
    INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
    VALUES ('${randomUUID()}', '${createHash('sha256').update(sql).digest('hex')}', '${name}', current_timestamp, 1);`
}
