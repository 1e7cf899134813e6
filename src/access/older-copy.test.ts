import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { expect, inject, test } from 'vitest'
import { Sqlite } from '../db/driver.js'
import { remember } from '../db/memo.js'
import { startApp } from '../test-support/app.js'
import { dialect, schemaOf, tempFolder } from '../test-support/databases.js'
import { findProgram } from '../test-support/programs.js'
import { releasedDatabase } from '../test-support/released.js'
import { createAccessCache } from './cache.js'

/** Copies the database with its own tools. The function that it gives puts the copy back under the running server. */
async function keepCopy({ url }) {
  const copy = join(tempFolder(), 'copy')
  if (dialect === 'postgresql') {
    const run = (program, ...args) => execFileSync(findProgram(program), ['-d', inject('postgresqlUrl'), ...args])
    run('pg_dump', '-Fc', '-n', schemaOf(url), '-f', copy)
    return () => run('pg_restore', '--clean', copy)
  }
  const transfer = (from, to) => {
    const source = new Sqlite(from)
    return source.backup(to).finally(() => source.close())
  }
  await transfer(url.slice('file:'.length), copy)
  return () => transfer(copy, url.slice('file:'.length))
}

const grant = (action, { groupId }) => `INSERT INTO actiongroup (action, groupid) VALUES ('${action}', ${groupId})`
const revisionOf = async ({ db }) => (await db.read.revision.findFirst()).value

test('after an older copy is put back, as many other changes do not bring back what was cached', async () => {
  const site = await startApp()
  site.addActions('a')
  const ann = await site.person('ann', 'a')
  const putBack = await keepCopy(site)
  async function changeAndAsk(action, name, path) {
    site.sql.exec(`${grant(action, ann)}; UPDATE action SET actionname = '${name}' WHERE action = 'a';
      INSERT INTO menugate_rule (host, path, action) VALUES ('erp.test', '${path}', 'a')`)
    const gate = await ann.get('/gate/nginx', { 'x-original-url': 'http://erp.test/old', 'x-original-method': 'GET' })
    return [(await ann.get('/staff')).statusCode, gate.statusCode, (await ann.get('/')).body.includes(name)]
  }
  expect(await changeAndAsk('menugate.staff.view', 'Abandoned', '/old')).toEqual([200, 200, true])
  await putBack()
  expect(await changeAndAsk('menugate.audit.view', 'Current', '/new')).toEqual([403, 403, true])
})

test('a sign-in that the older copy does not have is refused, though the server has just seen it', async () => {
  const site = await startApp()
  await site.admin()
  const putBack = await keepCopy(site)
  const later = site.visitor()
  await later.signIn('root')
  expect((await later.get('/account')).statusCode).toBe(200)
  await putBack()
  expect((await later.get('/account')).statusCode).toBe(303)
})

test("what was read just after a change is not kept under the copy's keys", async () => {
  const site = await startApp()
  site.addActions('a', 'b')
  const ann = await site.person('ann', 'a')
  const putBack = await keepCopy(site)
  const revision = await revisionOf(site)
  const reader = site.db.read
  const accessOf = createAccessCache(reader)
  const rules = (load) => remember(reader, 'rules', load, 'rules', revision)

  // Each change lands after the request has read the revision, and the first also after the group's stamp was read.
  const query = reader.$queryRaw
  reader.$queryRaw = (strings, ...values) => {
    if (strings.join().includes('FROM actiongroup')) {
      reader.$queryRaw = query
      site.sql.exec(grant('b', ann))
    }
    return query.call(reader, strings, ...values)
  }
  expect((await accessOf(ann.id, revision)).can('b')).toBe(true)
  await putBack()
  expect((await accessOf(ann.id, revision)).can('b')).toBe(false)

  await rules(async () => {
    site.sql.exec("INSERT INTO menugate_rule (host, path, action) VALUES ('erp.test', '/*', 'a')")
    return 'abandoned'
  })
  await putBack()
  expect(await rules(async () => 'current')).toBe('current')
})

test('a stamp that is missing, as it is halfway through a restore, keeps nothing in a cache', async () => {
  const site = await startApp()
  const ann = await site.person('ann', 'menugate.staff.view')
  const gate = () => ann.get('/gate/nginx', { 'x-original-url': 'http://erp.test/', 'x-original-method': 'GET' })
  site.sql.exec(`INSERT INTO menugate_rule (host, path, action) VALUES ('erp.test', '/*', 'menugate.staff.view');
    DELETE FROM menugate_stamp`)
  expect((await gate()).statusCode).toBe(200)
  site.sql.exec("UPDATE menugate_rule SET action = 'menugate.audit.view'")
  expect((await gate()).statusCode).toBe(403)

  site.sql.exec('INSERT INTO menugate_stamp VALUES (0, 1), (-1, 1); UPDATE menugate_revision SET value = 1')
  expect((await ann.get('/staff')).statusCode).toBe(200)
  site.sql.exec(`DELETE FROM actiongroup WHERE groupid = ${ann.groupId}; DELETE FROM menugate_stamp WHERE id > 0`)
  expect((await ann.get('/staff')).statusCode).toBe(403)
})

test('two upgrades of one database share no key, and no trigger counts', async () => {
  const sites = [await startApp({ url: releasedDatabase() }), await startApp({ url: releasedDatabase() })]
  const keys = sites.flatMap(({ all }) =>
    all('SELECT value FROM menugate_revision UNION ALL SELECT value FROM menugate_stamp'),
  )
  expect(new Set(keys).size).toBe(keys.length)

  const triggers = sites[0].all(
    dialect === 'sqlite'
      ? "SELECT sql FROM sqlite_master WHERE type = 'trigger'"
      : 'SELECT prosrc FROM pg_proc WHERE pronamespace = current_schema::regnamespace',
  )
  expect(triggers.filter((text) => /value"? *\+/.test(text))).toEqual([])
})
