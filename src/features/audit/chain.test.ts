import { createReadStream, existsSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { Readable } from 'node:stream'
import { text } from 'node:stream/consumers'
import { gzipSync } from 'node:zlib'
import { DateTime } from 'luxon'
import { expect, onTestFinished, test, vi } from 'vitest'
import { operator } from '../../changes/actor.js'
import { write } from '../../changes/write.js'
import { migrationScript, shippedMigrations } from '../../db/migrations.js'
import { startApp } from '../../test-support/app.js'
import { run } from '../../test-support/command.js'
import { dialect, plainSql, schemaOf, tempDatabase, tempFolder } from '../../test-support/databases.js'
import { releasedFile } from '../../test-support/released.js'
import { backupLines } from '../backup/backup.js'
import { restoreBackup } from '../backup/restore.js'
import { openInstallation } from '../setup/install.js'
import { acceptEvents } from './accept.js'
import { archiveEvents } from './archive.js'
import { verifyArchives } from './archive-file.js'
import { CHAIN_MIGRATION, chainHead } from './chain.js'
import { verifyLog } from './verify.js'

const ODD = 'a\0b\ud800c\u2028"\\😀'
const daysAgo = (days) => DateTime.utc().startOf('day').minus({ days })
const verified = async (db, head?) => (await db.snapshot((client) => verifyLog(client, head))).findings
const faultsIn = ({ faults }) => faults.map(({ kind, eventId }) => `${kind} ${eventId}`)
const faultsOf = async (db) => faultsIn(await verified(db))
const insert = (sql, kind = 'forged', after = '{}') =>
  sql.exec(`INSERT INTO menugate_audit (kind, "after", actorkey, targetkey) VALUES ('${kind}', '${after}', '', '')`)

/** One transaction with an event for each target. Gives the head after it. */
async function record(db, targets, days?) {
  if (days) vi.useFakeTimers({ toFake: ['Date'], now: daysAgo(days).toMillis() })
  await write({ db, actor: { kind: 'source', name: ODD, address: ODD } }, null, async ({ log }) => {
    for (const target of targets)
      log.record({ kind: 'host.event', target, group: { id: 7, name: ODD }, after: { event: ODD } })
  }).finally(() => vi.useRealTimers())
  return chainHead(db.read)
}

function dropGuards(sql) {
  const names = (table) => (dialect === 'sqlite' ? ['no_update', 'no_delete'] : [`append_only ON ${table}`])
  for (const table of ['menugate_audit', 'menugate_block'])
    for (const name of names(table)) sql.exec(`DROP TRIGGER ${table}_${name}`)
}

async function open(url) {
  const db = await openInstallation(url)
  onTestFinished(db.close)
  return db
}

async function moved(db, kind) {
  const target = await open(tempDatabase(kind))
  await restoreBackup(target, Readable.from([gzipSync(await text(backupLines(db.read)))]))
  return target
}

test('verifying names each altered, missing and inserted event, and a kept head exposes a rewritten log', async () => {
  const { db, sql } = await startApp()
  const heads = [await chainHead(db.read), await record(db, ['a', ODD, 'c']), await record(db, ['d'])]
  heads.push(await record(db, ['e', 'f']))
  for (const head of heads)
    expect(await verified(db, head)).toMatchObject({ faults: [], events: 6, hasWantedHead: true })
  for (const statement of ["UPDATE menugate_block SET hash = ''", 'DELETE FROM menugate_block'])
    expect(() => sql.exec(statement)).toThrow('append-only')

  dropGuards(sql)
  sql.exec('DELETE FROM menugate_audit WHERE id > 4')
  expect(await faultsOf(db)).toEqual(['missing 5', 'missing 6'])
  sql.exec('DELETE FROM menugate_block WHERE id = 3')
  expect(await verified(db, heads[3])).toMatchObject({ faults: [], hasWantedHead: false })
  await record(db, ['e', 'f'])
  expect((await verified(db, heads[3])).hasWantedHead).toBe(false)

  const [{ id, ...row }] = sql.rows('SELECT * FROM menugate_audit WHERE id = 2')
  for (const column of Object.keys(row)) {
    const value = column === 'createdate' ? '2020-01-01T00:00:00.000+00:00' : '9'
    sql.exec(`CREATE TABLE kept AS SELECT * FROM menugate_audit WHERE id = 2;
      UPDATE menugate_audit SET "${column}" = '${value}' WHERE id = 2`)
    expect(await faultsOf(db), column).toEqual(['altered 2'])
    sql.exec(`UPDATE menugate_audit SET "${column}" = (SELECT "${column}" FROM kept) WHERE id = 2; DROP TABLE kept`)
  }
  sql.exec('DELETE FROM menugate_audit WHERE id = 4; DELETE FROM menugate_block WHERE id = 2')
  insert(sql)
  expect(await faultsOf(db)).toEqual(['rewritten 7', 'unchained 9'])
  await expect(acceptEvents(db, 9, 9)).rejects.toThrow('other faults')
  if (dialect !== 'sqlite') return
  sql.exec("UPDATE menugate_audit SET target = x'ff00', masterid = 'x', createdate = 'soon' WHERE id = 1")
  expect((await faultsOf(db))[0]).toBe('altered 1')
})

test('a transaction learns the ids of its events, and a rollback leaves no hole', async () => {
  const { db, all } = await startApp()
  const attempt = (end) =>
    write({ db, actor: operator }, null, async ({ log, commit }) => {
      log.record({ kind: 'backup.restored' })
      return end(await log.eventsOf(() => commit({ groups: [{ op: 'create', id: -1, values: { name: 'Sales' } }] })))
    })
  await expect(attempt(() => Promise.reject(new Error('undone')))).rejects.toThrow('undone')
  const events = await attempt((events) => events)
  expect(events.map(({ id }) => id)).toEqual(all("SELECT id FROM menugate_audit WHERE kind = 'group.created'"))
  expect(await verified(db)).toMatchObject({ faults: [], events: 2 })
})

test('an upgrade chains the earlier events, but none that is added later, and the chain moves between databases', async () => {
  const url = tempDatabase()
  const sql = plainSql(url)
  if (dialect === 'postgresql') sql.exec(`CREATE SCHEMA ${schemaOf(url)}`)
  for (const name of shippedMigrations.filter((name) => name < CHAIN_MIGRATION))
    sql.exec(migrationScript(name, dialect))
  const odd = dialect === 'sqlite' ? "'a' || char(0) || 'b' || CAST(x'eda080' AS TEXT)" : "'ab'"
  sql.exec(`INSERT INTO menugate_audit (id, createdate, kind, target, actorkey, targetkey)
    VALUES (2, '2020-03-01 16:30:00', 'old', ${odd}, '', ''), (5, '2020-03-02T16:30:00.123456+08:00', 'old', '', '', ''),
      (6, '2126-01-01T00:00:00.000+00:00', 'old', NULL, '', '');
    WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 5100)
    INSERT INTO menugate_audit (id, kind, actorkey, targetkey) SELECT 6 + i, 'old', '', '' FROM n`)
  if (dialect === 'postgresql') sql.exec("SELECT setval('menugate_audit_id_seq', 5106)")
  sql.exec(migrationScript(CHAIN_MIGRATION, dialect))
  // As an older server writes, between the migration and the chaining.
  insert(sql)
  const servers = await Promise.all([open(url), open(url)])
  await Promise.all(servers.map((db) => record(db, [ODD])))
  const db = await open(url)
  expect(await verified(db)).toMatchObject({ faults: [{ kind: 'unchained', eventId: 5107 }], events: 5105 })

  const head = await chainHead(db.read)
  const back = await moved(await moved(db, 'sqlite'), dialect)
  expect(await verified(back, head)).toMatchObject({ faults: [{ eventId: 5107 }], hasWantedHead: true })
  expect(await acceptEvents(back, 1, 6000)).toBe(1)
  expect(await verified(back, head)).toMatchObject({ faults: [], events: 5109, hasWantedHead: true })
  expect(await back.read.auditEvent.count({ where: { kind: 'audit.accepted' } })).toBe(1)
  await expect(acceptEvents(back, 1, 6000)).rejects.toThrow('No event')
  expect(await archiveEvents(back, join(tempFolder(), 'a'), DateTime.utc(2020, 3, 2))).toMatchObject({ events: 1 })
})

test('the events of a backup from before the chain are chained', async () => {
  const { db, one } = await startApp()
  await restoreBackup(db, createReadStream(releasedFile(`${dialect === 'sqlite' ? 'postgresql' : 'sqlite'}.backup.gz`)))
  const { faults, events } = await verified(db)
  expect([faults, events, events > 20]).toEqual([[], one('SELECT count(*) FROM menugate_audit'), true])
})

test('old events leave only for a file, and both the files and the rest verify', async () => {
  const { db, sql, all } = await startApp()
  const heads = []
  for (const days of [500, 400, 300, 180]) heads.push(await record(db, [`x${days}`, ODD], days))
  const folder = tempFolder()
  const [first, second, third, other] = ['1', '2', '3', 'other'].map((name) => join(folder, name))
  const targets = () => all("SELECT target FROM menugate_audit WHERE target LIKE 'x%' ORDER BY id")

  writeFileSync(other, 'mine')
  await expect(archiveEvents(db, other, daysAgo(450))).rejects.toThrow('never replaces')
  await expect(archiveEvents(db, first, daysAgo(179))).rejects.toThrow('180 days')
  await expect(archiveEvents(db, join(folder, 'no', 'folder'), daysAgo(450))).rejects.toThrow('ENOENT')
  expect((await archiveEvents(db, first, daysAgo(500))).events).toBe(0)
  expect([targets().length, existsSync(first), readFileSync(other, 'utf8')]).toEqual([4, false, 'mine'])

  for (const [index, file] of [first, second, third].entries())
    expect(await archiveEvents(db, file, daysAgo([499, 399, 180][index]))).toEqual({
      events: 2,
      head: heads[index],
      staying: 0,
    })
  expect([targets(), statSync(first).mode & 0o077]).toEqual([['x180'], 0])
  expect(() => sql.exec('DELETE FROM menugate_audit')).toThrow('append-only')
  expect(() => sql.exec("UPDATE menugate_audit SET kind = ''")).toThrow('append-only')
  expect(await (await moved(db, 'sqlite')).snapshot((client) => verifyLog(client, heads[0]))).toMatchObject({
    findings: { faults: [], events: 6, hasWantedHead: true },
    archived: { hash: heads[2], events: 6 },
  })

  expect((await verifyArchives([third, first, second], heads[1])).findings).toMatchObject({
    faults: [],
    events: 6,
    head: heads[2],
    hasWantedHead: true,
  })
  await expect(verifyArchives([first, third])).rejects.toThrow('does not continue')
  await expect(verifyArchives([other])).rejects.toThrow('not an archive')
  const whole = readFileSync(second, 'utf8')
  const edited = async (from, to) => {
    writeFileSync(other, whole.replace(from, to))
    return faultsIn((await verifyArchives([first, other])).findings)
  }
  expect(await edited('x400', 'y400')).toEqual(['altered 3'])
  expect(await edited(/\{"id":3,[^\n]*\n/, '')).toEqual(['missing 3'])
  expect(await edited(/\{"id":3,([^\n]*\n)/, '$&{"id":9,$1')).toEqual(['unchained 9'])
  await expect(edited(/\{"end.*\n/, '')).rejects.toThrow('cut short')
  await expect(edited(/$/, '{"id":9,"kind":"late"}')).rejects.toThrow('damaged at line 6')
})

test('a forged record of an archive does not excuse missing events', async () => {
  const { db, sql } = await startApp()
  const [old, recent] = [await record(db, ['old'], 300), await record(db, ['recent'], 30)]
  dropGuards(sql)
  sql.exec('DELETE FROM menugate_audit')
  insert(sql, 'audit.archived', JSON.stringify({ head: old }))
  await write({ db, actor: operator }, null, async ({ log }) =>
    log.record({ kind: 'audit.archived', after: { head: recent } }),
  )
  expect(await faultsOf(db)).toEqual(['missing 1', 'missing 2', 'unchained 3'])
  await expect(archiveEvents(db, join(tempFolder(), 'a'), daysAgo(200))).rejects.toThrow('does not verify')
})

test('exports of the log and of staff are logged, and the commands say what they find', async () => {
  const site = await startApp()
  const head = await record(site.db, ['old'], 300)
  const admin = await site.admin()
  const folder = tempFolder()
  for (const path of [
    '/staff/export?q=ro&sort=name',
    '/audit/export',
    '/export/download?table=staff',
    '/export/download',
  ])
    expect((await admin.get(path)).statusCode).toBe(200)
  const file = join(folder, 'old.jsonl')
  const command = async (...args) => Object.values(await run(site.url, args)).join(' ')
  const before = daysAgo(200).toISODate()
  const [archived, , badDate] = await Promise.all([
    command('audit', 'archive', file, '--before', before),
    command('export', join(folder, 'all.xlsx')),
    command('audit', 'archive', file, '--before', '2020-02-30'),
  ])
  expect([archived, badDate]).toEqual([
    expect.stringMatching(`^0 Moved 1 event .*\n.*${head}`),
    expect.stringMatching(/^2 .*a date/),
  ])
  const page = (await admin.get('/audit')).body.replace(/<[^>]+>/g, '').replace(/\s+/g, ' ')
  for (const story of [
    'root exported staff.csv. Filters: q=ro ',
    'root exported audit.csv.',
    'root exported menugate.xlsx.',
    'exported all.xlsx.',
    `moved 1 event from before ${before} to the archive old.jsonl.`,
  ])
    expect(page).toContain(story)
  expect(site.one("SELECT count(*) FROM menugate_audit WHERE kind = 'data.exported'")).toBe(5)

  expect(await Promise.all([command('audit', 'verify', '--head', head), command('audit', 'verify', file)])).toEqual([
    expect.stringMatching(`^0 The log is intact.*\nHead: ${await chainHead(site.db.read)}\nIt continues from ${head}`),
    expect.stringMatching(`^0 The archive is intact.*\nHead: ${head}\n`),
  ])
  insert(site.sql)
  expect(await command('audit', 'verify', '--head', 'a'.repeat(64))).toMatch(
    /^1 Event \d+ was inserted.*\n.*never had the given head/,
  )
  const [laterHead, newDatabase] = await Promise.all([
    command('audit', 'verify', file, '--head', await chainHead(site.db.read)),
    run(tempDatabase(), ['audit', 'verify']),
  ])
  expect(laterHead).toMatch(/^1 The archive does not lead through the given head: the head is from after its end/)
  expect(Object.values(newDatabase).join(' ')).toMatch(/^0 The log is empty.*MENUGATE_DATABASE_URL/)
})
