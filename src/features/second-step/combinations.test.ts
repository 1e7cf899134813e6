import fastifyCookie from '@fastify/cookie'
import fastifySession from '@fastify/session'
import { TOTP } from 'otpauth'
import { expect, onTestFinished, test, vi } from 'vitest'
import { createdId, expectRefused, hidden, PASSWORD, startApp } from '../../test-support/app.js'
import { run } from '../../test-support/command.js'
import { importFiles } from '../../test-support/transfer.js'
import { siteOf } from '../../web/site.js'
import { keyFault, prepareKey } from '../settings/key-change.js'
import { resetSecondStepByName } from './reset.js'

const NEW_PASSWORD = 'copper kettle meadow'
const [ONE, TWO] = ['1'.repeat(32), '2'.repeat(32)]
const codeOf = (secret, steps = 0) => new TOTP({ secret }).generate({ timestamp: Date.now() + steps * 30_000 })
const secretOn = ({ body }) => /secret=(\w+)/.exec(body)?.[1]
const setting = (site, name, value) =>
  site.sql.exec(`INSERT INTO menugate_setting (name, value) VALUES ('${name}', '${value}')`)

async function enrol(client, password = PASSWORD, path = '/account/totp') {
  const page = await client.get(path)
  const secret = secretOn(page)
  const { headers } = await client.post(path, { _csrf: hidden(page, '_csrf'), code: codeOf(secret), password })
  return { secret, location: headers.location }
}

async function signInFully(site, secret) {
  const client = site.visitor()
  await client.signIn('root')
  expect((await client.post('/login/code', { code: codeOf(secret, 1) })).headers.location).toBe('/')
  return client
}

async function withoutItsKey() {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  onTestFinished(() => warn.mockRestore())
  const site = await startApp({ url: (await startApp({ encryptionKey: ONE })).url })
  return { site, root: await site.admin() }
}

test('a temporary password, then enrolment, lead on to a gated address, under a prefix and a host’s session', async () => {
  const site = await startApp({
    prefix: '/back',
    publicUrl: 'https://office.example.com',
    cookieDomain: 'example.com',
    before: async (app) => app.register(fastifyCookie).register(fastifySession, { secret: ONE }),
  })
  await importFiles(site, { rules: 'host,path,action\nerp.example.com,/*,signed-in' })
  const root = await site.admin()
  const id = createdId(await root.post('/staff/new', { name: 'ann' }))
  await root.post(`/staff/${id}/password`, { password: PASSWORD })
  setting(site, 'signin.secondStep', 'everybody')
  const [ann, gated] = [site.visitor(), 'https://erp.example.com/orders?a=1']
  const headers = { 'x-original-url': gated, 'x-original-method': 'GET' }
  const gate = () => ann.send({ url: '/back/gate/nginx', headers })
  const ledTo = async () => (await gate()).headers.location.split('/back')[1]

  await ann.signIn('ann')
  const changed = await ann.post(await ledTo(), { current: PASSWORD, password: NEW_PASSWORD })
  expect(changed.headers.location).toBe(gated)
  const { location } = await enrol(ann, NEW_PASSWORD, await ledTo())
  expect((await ann.send({ url: location })).body).toContain(`href="${gated}"`)
  expect((await gate()).statusCode).toBe(200)
})

test('a new cookie secret signs out and loses no authenticator; the export says how a sign-in was proved', async () => {
  const first = await startApp({ secret: ONE })
  const root = await first.admin()
  const { secret } = await enrol(root)
  const site = await startApp({ url: first.url, secret: TWO })
  expect((await site.visitor(undefined, root.jar).get('/account')).statusCode).toBe(303)
  const again = await signInFully(site, secret)
  const path = /href="([^"]*)"[^>]*>(?:(?!<\/a>).)*Export CSV/s.exec((await again.get('/sessions')).body)[1]
  expect((await again.get(path)).body).toMatch(/lastseen,method\r?\n.*,password\+totp\r?\n/)
})

test('a key that moves during an enrolment leaves no unreadable authenticator', async () => {
  const site = await startApp({ encryptionKey: ONE })
  const root = await site.admin()
  const transaction = site.db.transaction.bind(site.db)
  const secret = secretOn(await root.get('/account/totp'))
  let hasMoved = false
  // Another server starts with a new key just after the offered secret has been taken from the session.
  vi.spyOn(site.db, 'transaction').mockImplementation(async (...args) => {
    if (!hasMoved && site.one('SELECT count(*) FROM menugate_session') === 0) {
      hasMoved = true
      await prepareKey(site.db, { encryptionKey: TWO, previousEncryptionKey: ONE })
    }
    return transaction(...args)
  })
  const { statusCode } = await root.post('/account/totp', { code: codeOf(secret), password: PASSWORD })
  expect([hasMoved, statusCode, await keyFault(site.db.read, { encryptionKey: TWO })]).toEqual([true, 503, undefined])
})

test('a server that lacks the key does not let an administrator require what nobody can set up', async () => {
  const { site, root } = await withoutItsKey()
  const page = await expectRefused(site, 422, () => root.post('/settings', { 'signin.secondStep': 'administrators' }))
  expect(page.body).toContain('MENUGATE_ENCRYPTION_KEY')
  expect((await root.post('/settings', { 'signin.secondStep': 'optional' })).statusCode).toBe(303)
})

test('without the key no QR code is offered, and the operator is told that a reset is not enough', async () => {
  const { site, root } = await withoutItsKey()
  setting(site, 'signin.secondStep', 'everybody')
  const page = await root.get('/account/totp')
  expect([secretOn(page), page.body.includes('MENUGATE_ENCRYPTION_KEY')]).toEqual([undefined, true])
  expect(await keyFault(site.db.read, siteOf(site.app))).toContain('menugate settings unset signin.secondStep')
})

test('whoever sets a password for somebody is told that their second step stays', async () => {
  const site = await startApp()
  const [root, other] = [await site.admin(), await site.admin('other')]
  const resetPage = async () => (await other.get(`/staff/${root.id}/password`)).body
  expect(await resetPage()).not.toContain('a passkey still signs in')
  await enrol(root)
  expect(await resetPage()).toContain('a passkey still signs in')
  for (const command of ['admin', 'passwd'])
    expect((await run(site.url, [command, 'root'], NEW_PASSWORD)).output).toContain('menugate reset-second-step root')
})

test('removing or resetting a second step leaves other ways of signing in', async () => {
  const site = await startApp()
  const root = await site.admin()
  site.sql.exec(`INSERT INTO menugate_credential (masterid, kind, identifier) VALUES (${root.id}, 'other', 'root')`)
  await enrol(root)
  await root.post('/account/totp/delete', { password: PASSWORD })
  await enrol(root)
  expect([await resetSecondStepByName(site.db, 'root'), await resetSecondStepByName(site.db, 'root')]).toEqual([
    true,
    false,
  ])
  expect(site.all('SELECT kind FROM menugate_credential')).toEqual(['other'])
})

test('changing one’s password is not left counted as a failed sign-in', async () => {
  const site = await startApp()
  const root = await site.admin()
  expect((await root.post('/account/password', { current: PASSWORD, password: NEW_PASSWORD })).statusCode).toBe(303)
  expect(site.one('SELECT count(*) FROM menugate_attempt')).toBe(0)
})

test('a page that shows recovery codes or a link once has no language switch, which would lose them', async () => {
  const site = await startApp()
  const root = await site.admin()
  const { location } = await enrol(root)
  const hasSwitch = async (path) => (await root.get(path)).body.includes('action="/language"')
  expect([await hasSwitch(location), await hasSwitch(location)]).toEqual([false, true])
  const ann = createdId(await root.post('/staff/new', { name: 'ann' }))
  const { headers } = await root.post(`/staff/${ann}/password`, { mode: 'link' })
  expect([await hasSwitch(headers.location), await hasSwitch(headers.location)]).toEqual([false, true])
})
