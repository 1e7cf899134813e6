import { expect, onTestFinished, test } from 'vitest'
import { PASSWORD, startApp } from '../test-support/app.js'
import { startPostgresql } from '../test-support/postgresql-server.js'
import { startServer } from '../test-support/processes.js'

test('with the database locked or stopped, requests get 503; when it is back the server recovers', async () => {
  const postgresql = await startPostgresql()
  onTestFinished(postgresql.remove)
  const site = await startApp({ url: `${postgresql.url}?schema=public` })
  const root = await site.admin()
  const _csrf = await root.token()
  const server = await startServer(postgresql.url)
  const admin = server.visitor(root)
  const statuses = async (groupname) =>
    (
      await Promise.all([admin.get('/staff'), admin.get('/healthz'), admin.post('/groups/new', { _csrf, groupname })])
    ).map(({ statusCode }) => statusCode)
  expect(await statuses('First')).toEqual([200, 200, 303])

  site.sql.exec('BEGIN; LOCK menugate_revision')
  expect(await statuses('Locked')).toEqual([503, 503, 503])
  site.sql.exec('ROLLBACK')

  const visitor = server.visitor()
  const form = { _csrf: await visitor.token() }
  postgresql.stop()
  expect(await statuses('Stopped')).toEqual([503, 503, 503])
  expect((await visitor.signIn('root', PASSWORD, form)).statusCode).toBe(503)
  postgresql.start()
  expect(await statuses('Last')).toEqual([200, 200, 303])
  expect((await admin.get('/groups/export')).body).toMatch(/administrators,.*\r\nFirst,.*\r\nLast,.*\r\n$/)
})
