import { expect, test } from 'vitest'
import { startApp } from '../test-support/app.js'
import { plainSql, schemaOf, tempDatabase, tempFolder } from '../test-support/databases.js'
import { runApart } from '../test-support/processes.js'
import { releasedDatabase } from '../test-support/released.js'

test("it lives in its own schema, and SQL from a host's schema with few rights takes effect", async () => {
  const site = await startApp()
  const ann = await site.person('ann', 'menugate.staff.view')
  const hostUrl = tempDatabase()
  const [ours, theirs] = [site.url, hostUrl].map(schemaOf)
  const host = plainSql(hostUrl)
  host.exec(`CREATE SCHEMA ${theirs}`)

  expect((await ann.get('/staff')).statusCode).toBe(200)
  host.exec(`CREATE ROLE ${theirs}; GRANT USAGE ON SCHEMA ${ours} TO ${theirs}; GRANT TRUNCATE ON ${ours}.actiongroup TO ${theirs};
    SET ROLE ${theirs}; TRUNCATE ${ours}.actiongroup`)
  expect((await ann.get('/staff')).statusCode).toBe(403)
})

test('a renamed schema keeps its triggers to itself, also with the original restored beside it', async () => {
  const [original, renamed] = [releasedDatabase(), tempDatabase()]
  // Before the upgrade, which the renamed schema then gets.
  plainSql(tempDatabase()).exec(`ALTER SCHEMA ${schemaOf(original)} RENAME TO ${schemaOf(renamed)}`)
  await (await startApp({ url: renamed })).app.close()
  const url = tempDatabase()
  plainSql(url).exec(`ALTER SCHEMA ${schemaOf(renamed)} RENAME TO ${schemaOf(url)}`)
  const site = await startApp({ url })
  const ann = await site.person('ann', 'menugate.staff.view')

  const beside = await startApp({ url: renamed })
  const untouched = () => [beside.snapshot(), beside.all('SELECT value FROM menugate_revision')]
  const before = untouched()
  expect((await ann.get('/staff')).statusCode).toBe(200)
  site.sql.exec(`DELETE FROM actiongroup WHERE groupid = ${ann.groupId}`)
  expect((await ann.get('/staff')).statusCode).toBe(403)
  site.addActions('new')
  site.sql.exec(`UPDATE master SET name = 'anne', password = NULL WHERE id = ${ann.id}`)
  expect(site.all("SELECT groupid FROM actiongroup WHERE action = 'new'")).toEqual([1])
  expect(site.all('SELECT name FROM mastergroup WHERE masterid = ?', ann.id)).toEqual(['anne'])
  expect(site.all('SELECT id FROM menugate_signin WHERE masterid = ?', ann.id)).toEqual([])
  expect(untouched()).toEqual(before)

  // Also those that later migrations add.
  const naming = `SELECT proname FROM pg_proc WHERE pronamespace = current_schema::regnamespace
    AND pg_get_functiondef(oid) ~ ('search_path.*' || current_schema)`
  expect(beside.all(naming)).toEqual([])
})

test("a trigger function on a host's table still works on Menugate's own, and not on one of the same name", async () => {
  const site = await startApp()
  const hostUrl = tempDatabase()
  const host = plainSql(hostUrl)
  const before = site.one('SELECT value FROM menugate_revision')
  host.exec(`CREATE SCHEMA ${schemaOf(hostUrl)}; CREATE TABLE menugate_revision AS SELECT 0::bigint AS value;
    CREATE TABLE desk (id integer);
    CREATE TRIGGER desk BEFORE INSERT ON desk EXECUTE FUNCTION ${schemaOf(site.url)}.menugate_raise_revision();
    INSERT INTO desk VALUES (1)`)
  expect(host.one('SELECT value FROM menugate_revision')).toBe(0)
  expect(site.one('SELECT value FROM menugate_revision')).not.toBe(before)
})

test('a schema that the user may not use is named at start', async () => {
  const { url, sql } = await startApp()
  sql.exec(`CREATE ROLE ${schemaOf(url)} LOGIN`)
  await expect(startApp({ url: `${url}&user=${schemaOf(url)}` })).rejects.toThrow(
    `USAGE on the schema ${schemaOf(url)}`,
  )
})

test('a command prints no warning from the driver', async () => {
  const folder = tempFolder()
  expect(await runApart(tempDatabase(), ['export', folder])).toEqual({ status: 0, output: `Exported to ${folder}.\n` })
})
