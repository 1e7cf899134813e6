import { setTimeout as sleep } from 'node:timers/promises'
import { expect, onTestFinished, test, vi } from 'vitest'
import { limits } from '../common/limits.js'
import { startApp } from '../test-support/app.js'
import { dialect } from '../test-support/databases.js'
import { changeLimits } from '../test-support/limits.js'
import { signInRows } from './sign-in-rows.js'

const LONG_AGO = "'2020-01-01T00:00:00.000+00:00'"

async function signedIn() {
  const site = await startApp()
  site.addActions('a', 'b')
  const [ann, bob] = [await site.person('ann', 'a'), await site.person('bob')]
  const ids = site.all('SELECT id FROM menugate_signin ORDER BY masterid')
  const asked = []
  const prepare = (query) => {
    const run = site.db.prepare(query)
    return (keys) => {
      asked.push(keys?.length ?? 0)
      return run(keys)
    }
  }
  return { site, ann, bob, ids, asked, read: signInRows({ ...site.db, prepare }) }
}

test('a sign-in is read once, and again when the stamp has moved or its use is due to be noted', async () => {
  vi.useFakeTimers({ toFake: ['Date'] })
  onTestFinished(() => void vi.useRealTimers())
  const { site, ids, asked, read } = await signedIn()
  const rowsAsked = async (some = ids) => {
    expect((await read(some)).rows.size).toBe(some.length)
    return asked.splice(0)
  }
  expect([await rowsAsked([ids[0]]), await rowsAsked(), await rowsAsked()]).toEqual([[1], [1], [0]])

  site.sql.exec('UPDATE menugate_signin SET lastseen = ?', new Date(Date.now() + 1).toISOString())
  site.sql.exec("UPDATE action SET actionname = 'Other' WHERE action = 'a'")
  expect(await rowsAsked()).toEqual([0])
  await site.person('cat')
  expect([await rowsAsked([ids[0]]), await rowsAsked()]).toEqual([[0, 1], [1]])
  vi.setSystemTime(Date.now() + limits.lastUseMs + 2)
  expect(await rowsAsked()).toEqual([2])
})

test('whatever plain SQL does to sign-ins or pins, what is kept agrees with a fresh read', async () => {
  const { site, ann, bob, ids, read } = await signedIn()
  const now = `'${new Date().toISOString()}'`
  const signIn = `INTO menugate_signin VALUES ('${ids[0]}', ${ann.id}, '', '', ${now}, ${now}, 'password')`
  const pin = `INSERT INTO menugate_pin (masterid, action) VALUES (${ann.id}, 'a')`
  const empty = (table) => (dialect === 'sqlite' ? `DELETE FROM ${table}` : `TRUNCATE ${table}`)
  const statements = [
    pin,
    "UPDATE menugate_pin SET action = 'b'",
    "DELETE FROM action WHERE action = 'b'",
    pin,
    empty('menugate_pin'),
    "UPDATE menugate_signin SET method = 'oidc'",
    ...(dialect === 'sqlite' ? [`REPLACE ${signIn}`] : []),
    `UPDATE menugate_signin SET masterid = ${bob.id}`,
    `UPDATE menugate_signin SET createdate = ${LONG_AGO}`,
    `UPDATE menugate_signin SET lastseen = ${LONG_AGO}`,
    `UPDATE menugate_signin SET lastseen = ${now}`,
    "UPDATE menugate_signin SET id = id || 'x'",
    `INSERT ${signIn}`,
    empty('menugate_signin'),
    `INSERT ${signIn}`,
    `BEGIN; DELETE FROM menugate_pin; UPDATE master SET password = 'other' WHERE id = ${ann.id}; COMMIT`,
    `DELETE FROM menugate_stamp; INSERT ${signIn}`,
    `DELETE FROM master WHERE id = ${ann.id}`,
  ]
  const valuesOf = ({ rows }) => Object.fromEntries([...rows].map(([id, { stamp: _, ...row }]) => [id, row]))
  for (const statement of statements) {
    const before = valuesOf(await read(ids))
    site.sql.exec(statement)
    const after = valuesOf(await read(ids))
    expect(after, statement).not.toEqual(before)
    expect(after, statement).toEqual(valuesOf(await signInRows(site.db)(ids)))
  }
})

test("while another program ends one person's sign-ins, a sign-out waits for it as for any other write", async () => {
  changeLimits({ lockWaitMs: 60_000 })
  const { site, ann, bob } = await signedIn()
  const _csrf = await ann.token()
  site.sql.exec(`BEGIN; DELETE FROM menugate_signin WHERE masterid = ${bob.id}`)
  const signOut = ann.post('/logout', { _csrf })
  // Longer than PostgreSQL waits for one row.
  await sleep(1500)
  site.sql.exec(`UPDATE master SET disabled = true WHERE id = ${bob.id}; COMMIT`)
  expect((await signOut).statusCode).toBe(303)
  expect(site.all('SELECT id FROM menugate_signin')).toEqual([])
})
