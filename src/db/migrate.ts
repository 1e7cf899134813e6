import { createHash, randomUUID } from 'node:crypto'
import { readdirSync, readFileSync } from 'node:fs'
import type Sqlite from 'better-sqlite3'
import { SetupError } from '../domain/errors.js'

const folder = new URL('../../prisma/migrations/', import.meta.url)

/** Applies and records migrations as Prisma Migrate does, without the engine that its CLI has to download. */
export function migrate(connection: Sqlite.Database): void {
  const shipped = readdirSync(folder)
    .filter((name) => /^\d/.test(name))
    .sort()

  const applyMissing = connection.transaction(() => {
    connection.exec(`CREATE TABLE IF NOT EXISTS _prisma_migrations (
      id TEXT PRIMARY KEY NOT NULL, checksum TEXT NOT NULL, finished_at DATETIME, migration_name TEXT NOT NULL,
      logs TEXT, rolled_back_at DATETIME, started_at DATETIME NOT NULL DEFAULT current_timestamp,
      applied_steps_count INTEGER UNSIGNED NOT NULL DEFAULT 0)`)
    const applied = connection.prepare<[], string>('SELECT migration_name FROM _prisma_migrations').pluck().all()
    const unknown = applied.find((name) => !shipped.includes(name))
    if (unknown)
      throw new SetupError(`it has migration ${unknown}, which this release does not know. Upgrade Menugate.`)

    for (const name of shipped.filter((name) => !applied.includes(name))) {
      const sql = readFileSync(new URL(`${name}/migration.sql`, folder), 'utf8')
      connection.exec(sql)
      connection
        .prepare(`INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
          VALUES (?, ?, ?, current_timestamp, 1)`)
        .run(randomUUID(), createHash('sha256').update(sql).digest('hex'), name)
    }
  })
  // The write lock comes first, so processes that start together migrate once.
  applyMissing.immediate()
}
