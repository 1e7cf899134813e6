import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import Fastify from 'fastify'
import { expect, onTestFinished, test, vi } from 'vitest'
import menugate from './index.js'
import { browser } from './test-support/browser.js'
import { run } from './test-support/command.js'
import { dialect, plainSql, tempDatabase } from './test-support/databases.js'
import { releasedDatabase, releasedFile } from './test-support/released.js'

// The promises to whoever runs a release. Only public names are used, so that these tests outlast any rebuilding.

const facts = JSON.parse(readFileSync(releasedFile('facts.json'), 'utf8'))
const lastingTables = ['actioncolumn', 'action', 'groupmanager', 'master', 'actiongroup', 'mastergroup'].concat(
  ['signin', 'link', 'setting', 'audit', 'rule', 'token', 'lead', 'request', 'conflict'].map(
    (name) => `menugate_${name}`,
  ),
)

/** The same for both kinds of database. */
function portable(value) {
  if (value instanceof Date) return value.toISOString().replace('Z', '+00:00')
  return typeof value === 'boolean' ? Number(value) : value
}

function rowsOf(url, tables) {
  const sql = plainSql(url)
  const convert = (row) => Object.fromEntries(Object.entries(row).map(([name, value]) => [name, portable(value)]))
  return Object.fromEntries(tables.map((table) => [table, sql.rows(`SELECT * FROM ${table}`).map(convert)]))
}

async function expectWhole(url, released, { time, cookies, link, token, actions, deletedGroupId }) {
  vi.useFakeTimers({ toFake: ['Date'], now: new Date(time) })
  onTestFinished(() => vi.useRealTimers())
  const app = Fastify()
  onTestFinished(() => app.close())
  await app.register(menugate, { databaseUrl: url })
  await app.ready()

  const now = rowsOf(url, Object.keys(released))
  for (const [table, rows] of Object.entries(released)) {
    expect(rows, table).not.toEqual([])
    for (const row of rows) expect(now[table], table).toContainEqual(expect.objectContaining(row))
  }

  const carla = browser(app, '', undefined, new Map(Object.entries(cookies)))
  expect((await carla.get('/account')).statusCode).toBe(200)
  const gate = async (path) =>
    (await carla.get('/gate/nginx', { 'x-original-url': `http://erp.test${path}`, 'x-original-method': 'GET' }))
      .statusCode
  expect([await gate('/orders/1'), await gate('/admin/')]).toEqual([200, 403])

  const access = await app.inject({ url: '/api/v1/staff/carla/access', headers: { authorization: `Bearer ${token}` } })
  expect(access.json().actions).toEqual(actions)

  const password = 'quince harbour lantern'
  expect((await browser(app, '').post('/password', { token: link, password, confirm: password })).statusCode).toBe(303)
  expect((await browser(app, '').signIn('张伟', password)).statusCode).toBe(303)

  const root = browser(app, '')
  expect((await root.signIn('root')).statusCode).toBe(303)
  expect((await root.post('/groups/new', { groupname: 'New' })).statusCode).toBe(303)
  expect(plainSql(url).one("SELECT groupid FROM groupmanager WHERE groupname = 'New'")).toBeGreaterThan(deletedGroupId)
}

test('a database that the first release wrote opens whole', async () => {
  const url = releasedDatabase()
  await expectWhole(url, rowsOf(url, [...lastingTables, 'menugate_attempt']), facts[dialect])
})

test.each([...new Set(['sqlite', dialect])])(
  'a backup that the first release made of %s restores whole',
  async (kind) => {
    const url = tempDatabase()
    expect(await run(url, ['restore', releasedFile(`${kind}.backup.gz`)])).toMatchObject({ status: 0 })
    await expectWhole(url, rowsOf(releasedDatabase(kind), lastingTables), facts[kind])
  },
)

test('released migrations are unchanged', () => {
  const released = readFileSync(releasedFile('migrations.sha256'), 'utf8')
  const checksum = (file) =>
    createHash('sha256')
      .update(readFileSync(`prisma/migrations/${file}`))
      .digest('hex')
  expect(released.replace(/^\w+ {2}(.*)$/gm, (_, file) => `${checksum(file)}  ${file}`)).toBe(released)
})
