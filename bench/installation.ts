import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { insertRows } from '../dist/db/bulk.js'
import { isPostgresql } from '../dist/db/connection.js'
import { type Database, openDatabase } from '../dist/db/database.js'
import { cookieSecret } from '../dist/features/setup/install.js'
import { createSessions } from '../dist/web/sessions.js'
import { companyImports, type Size, signedInPeople } from './company.js'
import { COMMAND, launch } from './processes.js'

export const PASSWORD = 'plum orchard ferry'

export type Installation = Awaited<ReturnType<typeof install>>

/** Fills a database through the import command, and signs people in without the cost of a password each. */
export async function install(size: Size, url: string, folder: string) {
  await launch([COMMAND, 'admin', 'root'], url, PASSWORD).finished
  let [importSeconds, importMb] = [0, 0]
  for (const files of companyImports(size)) {
    const { seconds, peakMb } = await importFiles(url, folder, files)
    importMb = Math.max(importMb, peakMb)
    importSeconds += seconds
  }

  const db = await openDatabase(url)
  const sessions = await createSessions(db, await cookieSecret(db))
  const rows: Parameters<typeof insertRows>[2] = []
  async function signIn(name: string) {
    const { id } = await db.read.master.findUniqueOrThrow({ where: { name } })
    const { encryptedSessionId: cookie } = await sessions.open()
    const signInId = sessions.signInIdOf(cookie) ?? ''
    rows.push({ id: signInId, masterid: id, address: '', useragent: '', createdate: new Date(), lastseen: new Date() })
    return { id, name, headers: { cookie: `menugate_session=${encodeURIComponent(cookie)}` } }
  }
  const root = await signIn('root')
  const people = await Promise.all(
    signedInPeople(size).map(async (index) => ({ index, ...(await signIn(`user${index}`)) })),
  )
  await db.transaction((tx) => insertRows(tx, 'menugate_signin', rows))
  await settle(db)
  return { size, url, db, root, people, importSeconds, importMb }
}

export async function importFiles(url: string, folder: string, files: Record<string, string>) {
  mkdirSync(folder)
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text)
  const start = performance.now()
  const peakMb = await launch([COMMAND, 'import', folder], url).finished
  const seconds = (performance.now() - start) / 1000
  rmSync(folder, { recursive: true })
  return { seconds, peakMb }
}

/** Gives the id of a group that half of the staff are in. */
export async function addLongLists({ db, size }: Installation, events: number): Promise<number> {
  const id = await db.transaction(async (tx) => {
    const group = await tx.groupManager.create({ data: { name: 'Half of everybody' } })
    await tx.$executeRawUnsafe(
      `INSERT INTO mastergroup (masterid, groupid) SELECT id, ${group.id} FROM master ORDER BY id LIMIT ${size.staff / 2}`,
    )
    await tx.$executeRawUnsafe(`WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ${events - (await tx.auditEvent.count())})
      INSERT INTO menugate_audit (kind, target, actorkey, targetkey) SELECT 'master.updated', 'user' || i, 'root', 'user' || i FROM n`)
    return group.id
  })
  await settle(db)
  return id
}

/** PostgreSQL would gather its statistics by itself within a minute. */
async function settle(db: Database): Promise<void> {
  if (isPostgresql(db.read)) await db.transaction((tx) => tx.$executeRaw`ANALYZE`)
}
