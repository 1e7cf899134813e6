import argon2 from 'argon2'
import { expect, onTestFinished, test, vi } from 'vitest'
import { createdId, expectRefused, PASSWORD, startApp } from '../../test-support/app.js'
import { issueSetupLink } from '../setup/administrator.js'

const OTHER = 'copper kettle meadow'

test.each([
  ['en', 'Administrators'],
  ['zh-CN', '管理员'],
])('the set-up link works once and loads the sample company in %s', async (language, administrators) => {
  const site = await startApp()
  const token = await issueSetupLink(site.db)
  const visitor = site.visitor()
  await visitor.post('/language', { language })
  await expectRefused(site, 404, () => visitor.post('/setup', { token: 'guess', name: 'admin', password: PASSWORD }))
  expect((await visitor.post('/setup', { token, name: 'admin', password: PASSWORD, sample: 'on' })).statusCode).toBe(
    303,
  )
  expect((await visitor.get('/staff')).statusCode).toBe(200)
  await expectRefused(site, 404, () => site.visitor().post('/setup', { token, name: 'second', password: PASSWORD }))
  expect(await issueSetupLink(site.db)).toBeUndefined()

  const groupsOf = (name) =>
    site.all(
      'SELECT groupname FROM groupmanager JOIN mastergroup USING (groupid) WHERE name = ? ORDER BY groupid',
      name,
    )
  expect(groupsOf('admin')).toEqual(['Super administrators'])
  expect(groupsOf('administrator')).toEqual(['Super administrators', administrators])
  expect(site.one('SELECT count(*) FROM master')).toBe(26)
  expect(site.all('SELECT name FROM master WHERE password IS NOT NULL')).toEqual(['admin'])
})

test('a sign-in ignores case and width, gets a new id, and survives a restart', async () => {
  const site = await startApp()
  const admin = await site.admin()
  expect(site.one('SELECT password FROM master')).toMatch(/^\$argon2id\$/)
  const first = admin.jar.get('menugate_session')
  await admin.signIn(' ＲｏＯt ')
  const second = admin.jar.get('menugate_session')
  expect(second).not.toBe(first)
  await site.app.close()

  const { app } = await startApp({ url: site.url })
  const status = async (id) =>
    (await app.inject({ url: '/', headers: { cookie: `menugate_session=${id}` } })).statusCode
  expect([await status(first), await status(second)]).toEqual([303, 200])
})

test('an unknown name gets the same answer and the same hashing, and is not logged', async () => {
  const site = await startApp()
  await site.admin()
  const [hash, verify] = [vi.spyOn(argon2, 'hash'), vi.spyOn(argon2, 'verify')]
  onTestFinished(() => void vi.restoreAllMocks())
  for (const name of ['root', 'my-secret']) {
    const response = await site.visitor().signIn(name, OTHER)
    expect([response.statusCode, response.body.includes('The name or the password is wrong.')]).toEqual([422, true])
  }
  expect([hash.mock.calls.length, verify.mock.calls.length]).toEqual([1, 1])
  expect(site.all("SELECT target FROM menugate_audit WHERE kind = 'signin.failed' ORDER BY id")).toEqual(['root', null])
})

test('idle and absolute expiry; an anonymous visit stores nothing', async () => {
  const site = await startApp()
  await site.visitor().get('/login')
  expect(site.one('SELECT count(*) FROM menugate_signin')).toBe(0)
  const [busy, idle] = [await site.admin('busy'), await site.admin('idle')]
  vi.useFakeTimers({ toFake: ['Date'] })
  onTestFinished(() => void vi.useRealTimers())
  for (let hour = 1; hour <= 12; hour++) {
    vi.setSystemTime(Date.now() + 3_600_001)
    expect((await busy.get('/')).statusCode).toBe(hour < 12 ? 200 : 303)
    // Queues behind the note of its use, which a request does not wait for.
    await site.db.transaction(async () => {})
    if (hour === 2) expect((await idle.get('/')).statusCode).toBe(303)
  }
})

test('parallel guesses are throttled, yet strangers cannot lock the owner out', async () => {
  const site = await startApp()
  const admin = await site.admin()
  const guesses = await Promise.all(
    ['root', 'Root', 'ROOT', 'rOot', 'roOt', 'rooT', 'ｒoot'].map((name) =>
      site.visitor('192.0.2.1').signIn(name, OTHER),
    ),
  )
  expect(guesses.map((response) => response.statusCode).sort()).toEqual([422, 422, 422, 422, 422, 429, 429])
  for (let guess = 0; guess < 15; guess++) await site.visitor(`192.0.2.${10 + guess}`).signIn('root', OTHER)
  expect((await site.visitor('192.0.2.99').signIn('root')).statusCode).toBe(429)
  expect((await site.visitor().signIn('root')).statusCode).toBe(303)

  expect((await admin.get(`/staff/${admin.id}`)).body).toContain('Locked after')
  await admin.post(`/staff/${admin.id}/unlock`)
  expect((await site.visitor('192.0.2.1').signIn('root')).statusCode).toBe(303)
})

test('one address is throttled across names, for a while', async () => {
  const site = await startApp()
  await site.admin()
  const stranger = site.visitor('192.0.2.1')
  for (let guess = 0; guess < 50; guess++) await stranger.signIn(`name${guess}`)
  expect((await stranger.signIn('root')).statusCode).toBe(429)
  site.sql.exec("UPDATE menugate_attempt SET started = '2020-01-01T00:00:00.000+00:00'")
  expect((await stranger.signIn('root')).statusCode).toBe(303)
})

test('only a local path is returned to', async () => {
  const site = await startApp()
  const admin = await site.admin()
  for (const next of ['//example.com', 'https://example.com', '/\\example.com', '/\t/example.com', '/a\r\nb: c']) {
    expect((await admin.signIn('root', PASSWORD, { next })).headers.location).toBe('/')
  }
  expect((await admin.signIn('root', PASSWORD, { next: '/staff?q=张' })).headers.location).toBe('/staff?q=%E5%BC%A0')
})

test('a temporary password opens nothing until it is changed, which ends other sign-ins', async () => {
  const site = await startApp()
  const admin = await site.admin()
  await admin.post('/staff/new', { name: '张三', password: PASSWORD, temporary: 'on', group: 1 })
  const [here, elsewhere] = [site.visitor(), site.visitor()]
  for (const client of [here, elsewhere]) await client.signIn('张三')
  expect((await here.get('/staff')).headers.location).toContain('/account/password')
  for (const password of ['short', 'password1234', 'qwertyqwerty', '123456789012', PASSWORD]) {
    await expectRefused(site, 422, () => here.post('/account/password', { current: PASSWORD, password }))
  }
  expect((await here.post('/account/password', { current: 'not it', password: OTHER })).statusCode).toBe(422)
  await here.post('/account/password', { current: PASSWORD, password: OTHER, confirm: OTHER })
  expect((await here.get('/staff')).statusCode).toBe(200)
  expect((await elsewhere.get('/staff')).headers.location).toContain('/login')
})

test('a password link is shown once, works once and expires', async () => {
  const site = await startApp()
  const admin = await site.admin()
  const id = createdId(await admin.post('/staff/new', { name: 'ann' }))
  const issue = async () => {
    await admin.post(`/staff/${id}/password`, { mode: 'link' })
    return /password\?token=([\w-]+)/.exec((await admin.get(`/staff/${id}`)).body)[1]
  }
  const redeem = async (token) => (await site.visitor().post('/password', { token, password: OTHER })).statusCode
  const [replaced, token] = [await issue(), await issue()]
  expect((await admin.get(`/staff/${id}`)).body).not.toContain(token)
  expect(JSON.stringify(site.snapshot())).not.toContain(token)
  expect([await redeem(replaced), await redeem(token), await redeem(token)]).toEqual([404, 303, 404])
  const expired = await issue()
  site.sql.exec("UPDATE menugate_link SET expires = '2020-01-01T00:00:00.000+00:00'")
  expect(await redeem(expired)).toBe(404)
})

test("signing out twice is harmless, and one person's token is no good for another", async () => {
  const site = await startApp()
  const [admin, other] = [await site.admin(), await site.admin('other')]
  await expectRefused(site, 403, async () => admin.post('/groups/new', { groupname: 'x', _csrf: await other.token() }))
  const [cookie, _csrf] = [admin.jar.get('menugate_session'), await admin.token()]
  for (let time = 0; time < 2; time++) {
    expect((await admin.post('/logout', { _csrf })).statusCode).toBe(303)
    admin.jar.set('menugate_session', cookie)
  }
  expect((await admin.get('/')).statusCode).toBe(303)
})

test('pages are never cached and have a strict policy; Secure follows the public URL', async () => {
  for (const publicUrl of ['http://office.lan', 'https://office.example']) {
    const site = await startApp({ publicUrl })
    const admin = await site.admin()
    const cookie = (await admin.signIn('root')).cookies.find(({ name, value }) => name === 'menugate_session' && value)
    expect([cookie.httpOnly, cookie.sameSite, Boolean(cookie.secure)]).toEqual([
      true,
      'Lax',
      publicUrl.startsWith('https'),
    ])
    const { headers, statusCode } = await admin.get('/')
    expect([statusCode, headers['cache-control']]).toEqual([200, 'no-store'])
    expect(headers['content-security-policy']).toContain("default-src 'none'")
    expect(headers['content-security-policy']).not.toMatch(/unsafe|upgrade/)
  }
})

test("a stranger at the owner's own address cannot lock the owner's browser out", async () => {
  const site = await startApp()
  const owner = await site.admin()
  await owner.post('/logout')
  const stranger = site.visitor()
  stranger.jar.set('menugate_device', 'made.up')
  for (let guess = 0; guess < 6; guess++) await stranger.signIn('root', OTHER)
  expect((await stranger.signIn('root')).statusCode).toBe(429)
  expect(site.all("SELECT target FROM menugate_audit WHERE kind = 'signin.throttled'")).toEqual(['root'])
  expect((await owner.signIn('root')).statusCode).toBe(303)
})

test('a right password that the database fails to sign in is no failed attempt', async () => {
  const site = await startApp()
  await site.admin()
  site.sql.exec('ALTER TABLE menugate_signin RENAME TO gone')
  for (let attempt = 0; attempt < 6; attempt++) expect((await site.visitor().signIn('root')).statusCode).toBe(503)
  site.sql.exec('ALTER TABLE gone RENAME TO menugate_signin')
  expect((await site.visitor().signIn('root')).statusCode).toBe(303)
})
