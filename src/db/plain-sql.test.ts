import { expect, test } from 'vitest'
import { expectRefused, startApp } from '../test-support/app.js'

test('a rename frees the old name and takes the new one', async () => {
  const site = await startApp()
  const admin = await site.admin()
  site.sql.exec("UPDATE master SET name = 'Victor'")
  expect((await admin.get('/staff/export?q=VICT')).body).toContain('Victor')
  expect((await site.visitor().signIn('root')).statusCode).toBe(422)
  expect((await site.visitor().signIn('Victor')).statusCode).toBe(303)
  await expectRefused(site, 422, () => admin.post('/staff/new', { name: 'victor' }))
  await admin.post(`/staff/${admin.id}`, { name: 'Émile' })
  expect((await site.visitor().signIn('éMILE')).statusCode).toBe(303)
  expect(site.all('SELECT name FROM mastergroup')).toEqual(['Émile'])
})

test('profile values that a form would refuse survive a save', async () => {
  const site = await startApp()
  const admin = await site.admin()
  site.sql.exec("UPDATE master SET sex = '男', birthday = '1980/1/2'")
  expect((await admin.get(`/staff/${admin.id}`)).body).toContain('type="text" value="1980/1/2"')
  await admin.post(`/staff/${admin.id}`, { name: 'root', sex: '男', birthday: '1980/1/2', dept: 'IT' })
  expect(site.one('SELECT sex || birthday || dept FROM master')).toBe('男1980/1/2IT')
})

test('while another program holds the write lock, pages answer and saves wait', async () => {
  const site = await startApp()
  const admin = await site.admin()
  site.sql.exec('UPDATE menugate_signin SET lastseen = ?', new Date(Date.now() - 120_000).toISOString())
  site.sql.exec('BEGIN; UPDATE menugate_revision SET value = value')
  const save = admin.post('/groups/new', { groupname: 'Patient' })
  for (const path of ['/', '/staff', '/groups']) expect((await admin.get(path)).statusCode).toBe(200)
  site.sql.exec('COMMIT')
  expect((await save).statusCode).toBe(303)
})
