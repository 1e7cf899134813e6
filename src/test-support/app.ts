import Fastify from 'fastify'
import { expect, onTestFinished } from 'vitest'
import { restoreAdministrator } from '../features/setup/administrator.js'
import { menugate } from '../plugin.js'
import { actAs } from '../testing.js'
import { siteOf } from '../web/site.js'
import { browser, PASSWORD } from './browser.js'
import { plainSql } from './databases.js'
import { installedDatabase } from './installed.js'

export { hidden, PASSWORD } from './browser.js'

export const accessTables = [
  'action',
  'actioncolumn',
  'actiongroup',
  'groupmanager',
  'mastergroup',
  'master',
  'menugate_link',
  'menugate_rule',
  'menugate_lead',
  'menugate_request',
  'menugate_conflict',
  'menugate_signin',
]

/** The real plugin on a real database. `sql` is a separate connection, as another program would have. */
export async function startApp({ url = '', before = async (_app) => {}, after = async (_app) => {}, ...options } = {}) {
  url ||= await installedDatabase()
  // On a busy machine a first start can outlast Fastify's ten seconds.
  const app = Fastify({ pluginTimeout: 0 })
  onTestFinished(() => app.close())
  await before(app)
  await app.register(menugate, { databaseUrl: url, ...options })
  await after(app)
  await app.ready()
  const sql = plainSql(url)
  const { one, all } = sql
  const { db, base } = siteOf(app)

  return {
    app,
    db,
    sql,
    url,
    one,
    all,
    visitor: (address?, jar?) => browser(app, base, address, jar),
    async admin(name = 'root') {
      const id = await restoreAdministrator(db, { name, password: PASSWORD })
      const client = browser(app, base)
      expect((await client.signIn(name)).statusCode).toBe(303)
      return { ...client, id }
    },
    async person(name, ...actions) {
      const { id, headers } = await actAs(app, { name, actions })
      const groupId = one('SELECT groupid FROM mastergroup WHERE masterid = ?', id)
      return {
        ...browser(app, base, undefined, new Map(headers.cookie.split('; ').map((pair) => pair.split('=')))),
        id,
        groupId,
      }
    },
    addActions(...keys) {
      const rows = keys.map((key) => `('${key}', '${key}', 1)`)
      sql.exec(`INSERT INTO action (action, actionname, actioncolumnid) VALUES ${rows}`)
    },
    snapshot: () => sql.textOfEach([...accessTables, 'menugate_audit']),
  }
}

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
