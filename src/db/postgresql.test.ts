import { expect, test } from 'vitest'
import { startApp } from '../test-support/app.js'
import { plainSql, tempDatabase, tempFolder } from '../test-support/databases.js'
import { run } from '../test-support/processes.js'

test("it lives in its own schema, and SQL from a host's schema with few rights takes effect", async () => {
  const site = await startApp()
  const ann = await site.person('ann', 'menugate.staff.view')
  const hostUrl = tempDatabase()
  const [ours, theirs] = [site.url, hostUrl].map((url) => new URL(url).searchParams.get('schema'))
  const host = plainSql(hostUrl)
  host.exec(`CREATE SCHEMA ${theirs}; CREATE TABLE _prisma_migrations AS SELECT '20260101_shop' AS migration_name`)
  await expect(startApp({ url: hostUrl })).rejects.toThrow("another application's migrations")

  expect((await ann.get('/staff')).statusCode).toBe(200)
  host.exec(`CREATE ROLE ${theirs}; GRANT USAGE ON SCHEMA ${ours} TO ${theirs}; GRANT TRUNCATE ON ${ours}.actiongroup TO ${theirs};
    SET ROLE ${theirs}; TRUNCATE ${ours}.actiongroup`)
  expect((await ann.get('/staff')).statusCode).toBe(403)
})

test('a command prints no warning from the driver', async () => {
  const folder = tempFolder()
  expect(await run(tempDatabase(), ['export', folder])).toEqual({ status: 0, output: `Exported to ${folder}.\n` })
})
