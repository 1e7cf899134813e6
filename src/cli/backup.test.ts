import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { gunzipSync, gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { backupLines } from '../features/backup/backup.js'
import { backedUp } from '../features/backup/format.js'
import { createdId, startApp } from '../test-support/app.js'
import { run } from '../test-support/command.js'
import { dialect, tempDatabase, tempFolder } from '../test-support/databases.js'
import { runApart } from '../test-support/processes.js'
import { exportFiles, importFiles } from '../test-support/transfer.js'
import { loadSampleCompany } from '../testing.js'

const slicesOf = (lines) =>
  lines
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
    .filter(({ table }) => table)
const rowsOf = (lines) =>
  slicesOf(lines).flatMap(({ table, columns, rows }) =>
    rows.map((row) => ({ table, ...Object.fromEntries(columns.map((name, index) => [name, row[index]])) })),
  )

test('a backup holds every table that lasts', () => {
  const tables = [...readFileSync('prisma/schema.prisma', 'utf8').matchAll(/@@map\("(\w+)"/g)].map((match) => match[1])
  expect(tables.filter((name) => !backedUp.some(({ table }) => table === name))).toEqual([
    'menugate_session',
    'menugate_attempt',
    'menugate_revision',
    'menugate_stamp',
    'menugate_bucket',
    'menugate_sync_turn',
  ])
})

test('a backup made during saves restores whole, from SQLite and back', async () => {
  const source = await startApp({ url: tempDatabase('sqlite') })
  const admin = await source.admin()
  await loadSampleCompany(source.app, { language: 'zh-CN' })
  await importFiles(source, { staff: `name\n${Array.from({ length: 1200 }, (_, index) => `u${index}`).join('\n')}` })
  source.sql.exec("UPDATE master SET position = 'a\u2028b' WHERE name = 'u1'")
  const deleted = createdId(await admin.post('/groups/new', { groupname: 'Gone' }))
  await admin.post(`/groups/${deleted}/delete`)

  let from = source
  for (const kind of [dialect, 'sqlite']) {
    const file = join(tempFolder(), 'all.backup')
    let isRunning = true
    const backingUp = runApart(from.url, ['backup', file]).finally(() => {
      isRunning = false
    })
    for (let index = 0; isRunning; index++) {
      await from
        .visitor(undefined, admin.jar)
        .post('/staff/new', { name: `busy-${kind}-${from === source}-${index}`, group: 2 })
      await new Promise((resolve) => setTimeout(resolve, 10))
    }
    expect((await backingUp).status).toBe(0)
    expect([statSync(file).mode & 0o077, readdirSync(join(file, '..'))]).toEqual([0, ['all.backup']])

    const url = tempDatabase(kind)
    expect(await run(url, ['restore', file])).toEqual({ status: 0, output: expect.stringContaining('Restored') })
    const target = await startApp({ url })
    const restored = rowsOf(await text(backupLines(target.db.read)))
    expect(restored.pop().kind).toBe('backup.restored')
    // That event has a block of its own in the chain.
    const lastBlock = restored.findLastIndex(({ table }) => table === 'menugate_block')
    restored.splice(lastBlock, 1)
    expect(restored).toEqual(rowsOf(gunzipSync(readFileSync(file)).toString()))
    const busy = (from) => target.one(`SELECT count(*) FROM ${from} LIKE 'busy%'`)
    expect([busy('mastergroup WHERE name'), busy('menugate_audit WHERE target') / 2]).toEqual(
      Array(2).fill(busy('master WHERE name')),
    )
    const withoutBusy = async (site) => JSON.stringify(await exportFiles(site)).replace(/busy.*?\\n/g, '')
    expect(await withoutBusy(target)).toEqual(await withoutBusy(source))
    from = target
  }
  expect(createdId(await from.visitor(undefined, admin.jar).post('/groups/new', { groupname: 'New' }))).toBeGreaterThan(
    deleted,
  )
})

test('a damaged or newer backup, and a target that is not empty, are refused with nothing changed', async () => {
  const [site, empty] = [await startApp(), await startApp()]
  await site.admin()
  const file = join(tempFolder(), 'all.backup')
  await run(site.url, ['backup', file])
  const whole = readFileSync(file)
  const lines = gunzipSync(whole).toString()
  for (const [target, content, cause] of [
    [site, whole, 'not empty'],
    [empty, whole.subarray(0, -4), 'cut short'],
    [empty, gzipSync(lines.replace(/.*\n$/, '')), 'cut short'],
    [empty, gzipSync(lines.replace('"migrations":[', '$&"9999_future",')), 'Upgrade'],
    [empty, 'name\nann', 'not a Menugate backup'],
  ]) {
    writeFileSync(file, content)
    const before = target.snapshot()
    expect(await run(target.url, ['restore', file])).toEqual({
      status: 1,
      output: expect.stringMatching(`^.*${cause}.*\n$`),
    })
    expect(target.snapshot()).toEqual(before)
  }
  for (const [source, content] of [
    [site, gzipSync('an archive')],
    [empty, whole],
  ]) {
    writeFileSync(file, content)
    expect((await run(source.url, ['backup', file])).output).toContain('not replaced')
    expect(readFileSync(file)).toEqual(content)
  }
})

test('what other programs wrote into SQLite does not spoil a backup', async () => {
  const site = await startApp({ url: tempDatabase('sqlite') })
  site.sql.exec(`PRAGMA foreign_keys = OFF; ALTER TABLE master ADD COLUMN badge TEXT;
    INSERT INTO master (name, createdate, badge) VALUES ('ann', '', 'x');
    INSERT INTO action (action, actionname, actioncolumnid) VALUES ('stray', 'Stray', 99);
    INSERT INTO mastergroup (masterid, groupid, expires) VALUES (1, 1, '2090-01-01 10:00:00'), (99, 1, NULL)`)
  expect((await exportFiles(site))['actions.csv']).toContain('stray')
  const [file, url] = [join(tempFolder(), 'all.backup'), tempDatabase()]
  await runApart(site.url, ['backup', file], '', { TZ: 'Asia/Shanghai' })
  expect(await run(url, ['restore', file])).toEqual({
    status: 0,
    output: expect.stringContaining('left out: master.badge'),
  })
  expect(await exportFiles(await startApp({ url }))).toMatchObject({
    'actions.csv': expect.stringContaining('stray'),
    'members.csv': expect.stringContaining('2090-01-01T10:00:00Z'),
  })
})
