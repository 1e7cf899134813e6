import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import Fastify from 'fastify'
import { expect, onTestFinished } from 'vitest'
import { Sqlite } from '../db/driver.js'
import { restoreAdministrator } from '../operations/setup/administrator.js'
import { menugate } from '../plugin.js'
import { actAs } from '../testing.js'
import { siteOf } from '../web/site.js'

export const PASSWORD = 'plum orchard ferry'

export function tempDatabase() {
  const folder = mkdtempSync(join(tmpdir(), 'menugate-test-'))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  return join(folder, 'test.db')
}

/** The real plugin on a real database. `sql` is a separate connection, as another program would have. */
export async function startApp({
  file = tempDatabase(),
  before = async (_app) => {},
  after = async (_app) => {},
  ...options
} = {}) {
  const app = Fastify()
  onTestFinished(() => app.close())
  await before(app)
  await app.register(menugate, { databaseUrl: `file:${file}`, ...options })
  await after(app)
  await app.ready()
  const sql = new Sqlite(file)
  onTestFinished(() => void sql.close())
  const { db, base } = siteOf(app)
  const one = (query, ...values) =>
    sql
      .prepare(query)
      .pluck()
      .get(...values)
  const all = (query, ...values) =>
    sql
      .prepare(query)
      .pluck()
      .all(...values)

  return {
    app,
    db,
    sql,
    file,
    one,
    all,
    visitor: (address?) => browser(app, base, address),
    async admin(name = 'root') {
      const id = await restoreAdministrator(db, { name, password: PASSWORD })
      const client = browser(app, base)
      expect((await client.signIn(name)).statusCode).toBe(303)
      return { ...client, id }
    },
    async person(name, ...actions) {
      const { id, headers } = await actAs(app, { name, actions })
      const groupId = one('SELECT groupid FROM mastergroup WHERE masterid = ?', id)
      return { ...browser(app, base, undefined, headers.cookie), id, groupId }
    },
    addActions(...keys) {
      const insert = sql.prepare('INSERT INTO action (action, actionname, actioncolumnid) VALUES (?, ?, 1)')
      sql.transaction(() => {
        for (const key of keys) insert.run(key, key)
      })()
    },
    snapshot: () =>
      [
        'action',
        'actioncolumn',
        'actiongroup',
        'groupmanager',
        'mastergroup',
        'master',
        'menugate_audit',
        'menugate_link',
        'menugate_signin',
      ].map((table) => sql.prepare(`SELECT * FROM ${table}`).all()),
  }
}

function browser(app, base, remoteAddress = '127.0.0.1', cookie = '') {
  const jar = new Map(
    cookie
      .split('; ')
      .filter(Boolean)
      .map((pair) => pair.split('=')),
  )
  async function send(request) {
    const headers = { cookie: [...jar].map((pair) => pair.join('=')).join('; '), ...request.headers }
    const response = await app.inject({ ...request, remoteAddress, headers })
    for (const { name, value } of response.cookies) value ? jar.set(name, encodeURIComponent(value)) : jar.delete(name)
    return response
  }
  const get = (path, headers?) => send({ url: base + path, headers })
  async function token() {
    const page = await get('/login')
    return hidden(page.statusCode === 200 ? page : await get('/account/password'), '_csrf')
  }
  async function post(path, fields = {}) {
    const entries = Object.entries({ _csrf: await token(), ...fields })
    const body = new URLSearchParams(entries.flatMap(([name, value]) => [value].flat().map((item) => [name, item])))
    return send({
      method: 'POST',
      url: base + path,
      body: `${body}`,
      headers: { 'content-type': 'application/x-www-form-urlencoded' },
    })
  }
  return {
    jar,
    send,
    get,
    post,
    token,
    signIn: (name, password = PASSWORD, more = {}) => post('/login', { name, password, ...more }),
  }
}

export const hidden = (response, name) => new RegExp(`name="${name}" value="([^"]*)"`).exec(response.body)?.[1]
export const createdId = (response) => Number(/(\d+)$/.exec(response.headers.location)[1])
export const menuLinks = (response) =>
  [...(/<nav id="menu".*?<\/nav>/s.exec(response.body)?.[0] ?? '').matchAll(/<a [^>]*>([^<]*)</g)].map(
    (match) => match[1],
  )

export async function expectRefused(site, status, attempt) {
  const before = site.snapshot()
  const response = await attempt()
  expect(response.statusCode).toBe(status)
  expect(site.snapshot()).toEqual(before)
  return response
}
