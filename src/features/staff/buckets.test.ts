import { expect, onTestFinished, test, vi } from 'vitest'
import { allOf, countWhere } from '../../access/filters.js'
import { DAY_MS } from '../../common/limits.js'
import { startApp } from '../../test-support/app.js'
import { dialect } from '../../test-support/databases.js'
import { candidatesFor } from './name-index.js'
import { countStaff, findIds, havingStatus, matching, searching } from './search.js'

/** 40 people in one bucket and one in each of 20 more, which is enough to be treated as a large company. */
async function scatteredCompany() {
  const site = await startApp()
  const ids = Array.from({ length: 60 }, (_, index) =>
    index < 40 ? index + 1 : (index - 39) * 512 - (index % 2) + 512,
  )
  const people = [-1, ...ids].map((id) => `(${id}, 'p${id}', 'p${id}x 王${id}')`)
  site.sql.exec(`INSERT INTO master (id, name, searchtext) VALUES ${people};
    INSERT INTO mastergroup (masterid, groupid) SELECT id, 1 FROM master WHERE id > 20`)
  return site
}

test('a search through the index finds what reading every name finds, after any change', async () => {
  const { db, sql } = await scatteredCompany()
  sql.exec("INSERT INTO master (id, name) SELECT id + 20000, name || 'b' FROM master WHERE id > 512")
  expect(await candidatesFor(db.read, ['p33x'])).toBeUndefined()
  const changes = [
    "UPDATE master SET searchtext = 'moved 𠮷田' WHERE id = 33",
    "INSERT INTO master (id, name, searchtext) VALUES (900000, 'new', 'p33x moved')",
    'UPDATE master SET id = 777777 WHERE id = 7',
    'DELETE FROM master WHERE id = 900000',
  ]
  for (const change of changes) {
    sql.exec(change)
    for (const q of ['p33x', 'moved', '𠮷田', 'p7x 王7', '-1x', 'p1024x', '2x', 'x', 'nobody']) {
      const [narrowed, plain] = [await searching(db.read, q), matching(db.read, q)]
      expect([q, await findIds(db.read, narrowed, { take: 99 })]).toEqual([
        q,
        await findIds(db.read, plain, { take: 99 }),
      ])
    }
  }
  expect(await candidatesFor(db.read, ['moved'])).toEqual([33])
  expect(await candidatesFor(db.read, ['p7x'])).toEqual([777777])
})

test('in a larger company the index is complete as soon, and narrows to more people', async () => {
  const { db, sql } = await startApp()
  const people = Array.from({ length: 600 }, (_, index) => `(${index * 512 + 1}, 'p${index}', 'p${index}x')`)
  sql.exec(`INSERT INTO master (id, name, searchtext) VALUES ${people}`)
  const answers = []
  for (let search = 0; search < 12; search++) answers.push(await candidatesFor(db.read, ['p599x']))
  expect(answers).toEqual([...Array(11).fill(undefined), [599 * 512 + 1]])

  sql.exec("INSERT INTO master (id, name, searchtext) SELECT id + 1, name || 'b', 'alike' FROM master")
  sql.exec("INSERT INTO master (id, name, searchtext) SELECT id + 2, name || 'c', 'alike' FROM master")
  for (let search = 0; search < 11; search++) await candidatesFor(db.read, ['alike'])
  expect(await candidatesFor(db.read, ['alike'])).toHaveLength(1800)
})

test('counts by bucket agree with a count of everybody, after any change and as time passes', async () => {
  const { db, sql } = await scatteredCompany()
  vi.useFakeTimers({ toFake: ['Date'] })
  onTestFinished(() => vi.useRealTimers())
  const inDays = (days) => new Date(Date.now() + days * DAY_MS).toISOString()
  const steps = [
    'DELETE FROM mastergroup WHERE masterid = 1024',
    'INSERT INTO mastergroup (masterid, groupid) VALUES (-1, 1)',
    "UPDATE master SET password = '$argon2' WHERE id = 3",
    'UPDATE master SET disabled = true WHERE id = 2048',
    "INSERT INTO menugate_identity (masterid, source, realm, subject) VALUES (3072, 'ldap', '', 's')",
    'UPDATE mastergroup SET masterid = 1024 WHERE masterid = 2048',
    "INSERT INTO master (id, name) VALUES (900000, 'new')",
    'DELETE FROM master WHERE id = 4096',
    ...(dialect === 'sqlite' ? ["REPLACE INTO master (id, name) VALUES (800000, 'new'), (800001, 'more')"] : []),
    `UPDATE mastergroup SET expires = '${new Date(Date.now() + 1000).toISOString()}' WHERE masterid = 5120;
      UPDATE master SET lastsignin = '${inDays(-91)}' WHERE id = 6144`,
    2000,
    91 * DAY_MS,
    dialect === 'sqlite' ? 'DELETE FROM mastergroup' : 'TRUNCATE mastergroup',
  ]
  const statuses = [undefined, 'noPassword', 'noGroup', 'dormant']
  const counts = () => Promise.all(statuses.map((status) => countStaff(db.read, status)))
  for (const step of steps) {
    const before = await counts()
    if (typeof step === 'number') vi.setSystemTime(Date.now() + step)
    else sql.exec(step)
    const expected = await Promise.all(statuses.map((status) => countWhere(db.read, allOf(havingStatus(status)))))
    expect([step, await counts()]).toEqual([step, expected])
    expect([step, expected]).not.toEqual([step, before])
  }
})
