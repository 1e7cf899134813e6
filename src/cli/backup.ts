import { createReadStream } from 'node:fs'
import { open } from 'node:fs/promises'
import { pipeline, Readable } from 'node:stream'
import { createGzip } from 'node:zlib'
import { type Database, openDatabase } from '../db/database.js'
import { SetupError } from '../domain/errors.js'
import { backupLines } from '../operations/backup/backup.js'
import { restoreBackup, verifyBackup } from '../operations/backup/restore.js'
import { printable, writeAtomically } from './output.js'

export async function backup(db: Database, file: string): Promise<void> {
  await requireReplaceable(file)
  await db.snapshot((client) =>
    writeAtomically(
      file,
      pipeline(Readable.from(backupLines(client)), createGzip(), () => {}),
    ),
  )
  console.log(printable(`Backed up to ${file}.`))
}

export async function restore(databaseUrl: string, file: string): Promise<void> {
  await verifyBackup(createReadStream(file))
  const db = await openDatabase(databaseUrl)
  await restoreBackup(db, createReadStream(file)).finally(db.close)
  console.log(printable(`Restored from ${file}. Restart any server that is running on this database.`))
}

/** A slip of the hand must not put a backup in place of the database itself. */
async function requireReplaceable(file: string): Promise<void> {
  const handle = await open(file).catch(() => undefined)
  const start = await handle?.read(Buffer.alloc(2)).finally(() => handle.close())
  if (start?.bytesRead && start.buffer.toString('hex') !== '1f8b')
    throw new SetupError(`${file} exists and is not a backup, so it is not replaced.`)
}
