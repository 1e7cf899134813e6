import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { limits } from '../../common/limits.js'
import { createdId, expectRefused, menuLinks, PASSWORD, startApp } from '../../test-support/app.js'
import { run } from '../../test-support/command.js'
import { tempDatabase, tempFolder } from '../../test-support/databases.js'
import { startServer } from '../../test-support/processes.js'
import { findProgram } from '../../test-support/programs.js'
import { importFiles } from '../../test-support/transfer.js'
import { issueSetupLink } from '../setup/administrator.js'
import { replaceRecoveryCodes } from './recovery-codes.js'
import { resetSecondStepByName } from './reset.js'

const oathtool = findProgram('oathtool')
const NEW_PASSWORD = 'copper kettle meadow'
const WRONG = 'aaaa-aaaa-aaaa-aaaa'

/** From another implementation. Enrolment uses up the present step, so the default is the next. */
const codeOf = (secret, steps = 1) =>
  execFileSync(oathtool, ['--totp', '-b', `--now=@${Math.floor(Date.now() / 1000) + steps * 30}`, secret])
    .toString()
    .trim()
const secretOn = ({ body }) => /otpauth:\/\/totp\/[^"]*secret=(\w+)/.exec(body)[1]
const codesOn = ({ body }) => [...body.matchAll(/>((?:\w{4}-){3}\w{4})</g)].map((match) => match[1])
const isSignedIn = async (client) => (await client.get('/account')).statusCode === 200
const count = (site, rows) => site.one(`SELECT count(*) FROM ${rows}`)
const requireOfEverybody = (site) =>
  site.sql.exec("INSERT INTO menugate_setting (name, value) VALUES ('signin.secondStep', 'everybody')")

function stopClock() {
  vi.useFakeTimers({ toFake: ['Date'] })
  onTestFinished(() => vi.useRealTimers())
  return (ms) => vi.setSystemTime(Date.now() + ms)
}

async function enrol(client) {
  const secret = secretOn(await client.get('/account/totp'))
  const first = codeOf(secret, 0)
  const { headers } = await client.post('/account/totp', { code: first, password: PASSWORD })
  return { secret, first, codes: codesOn(await client.get(headers.location)) }
}

async function enrolled(options?) {
  const site = await startApp(options)
  const root = await site.admin()
  return { site, root, ...(await enrol(root)) }
}

async function halfway(server, address?, fields = {}) {
  const client = server.visitor(address)
  expect((await client.signIn('root', PASSWORD, fields)).headers.location).toBe('/login/code')
  return client
}

const send = async (client, code) => (await client.post('/login/code', { code })).statusCode

test('an anonymous visit stores nothing', async () => {
  const site = await startApp()
  await site.admin()
  const [visitor, before] = [site.visitor(), site.snapshot()]
  for (const path of ['/login', '/login/code', '/account/totp', '/account/recovery-codes']) await visitor.get(path)
  expect((await visitor.post('/login/code', { code: '123456' })).headers.location).toBe('/login?next=%2F')
  await visitor.post('/logout')
  expect([count(site, 'menugate_session'), count(site, 'menugate_attempt'), site.snapshot()]).toEqual([0, 0, before])
})

test('signing out drops a secret that was waiting in the session', async () => {
  const site = await startApp()
  const root = await site.admin()
  await root.get('/account/totp')
  expect(count(site, 'menugate_session')).toBe(1)
  await root.post('/logout')
  expect(count(site, 'menugate_session')).toBe(0)
})

describe.skipIf(!oathtool)('with oathtool as the app', () => {
  test('enrolling takes the password and a code, ends other sign-ins, and shows ten codes once', async () => {
    const site = await startApp()
    const [root, elsewhere] = [await site.admin(), site.visitor()]
    await elsewhere.signIn('root')
    const secret = secretOn(await root.get('/account/totp'))
    for (const [fields, field] of [
      [{ code: codeOf(secret, 0), password: 'not my password' }, 'password'],
      [{ code: codeOf(secret, 0) }, 'password'],
      [{ code: codeOf(secret, 5), password: PASSWORD }, 'code'],
      [{ code: '验证码验证码', password: PASSWORD }, 'code'],
    ]) {
      const page = await root.post('/account/totp', fields)
      expect([page.statusCode, secretOn(page), count(site, 'menugate_credential')]).toEqual([422, secret, 0])
      expect(page.body).toContain(`id="${field}-error"`)
    }
    const { codes } = await enrol(root)
    expect(new Set(codes).size).toBe(10)
    expect(codesOn(await root.get('/account/recovery-codes'))).toEqual([])
    expect([await isSignedIn(root), await isSignedIn(elsewhere)]).toEqual([true, false])
    const stored = JSON.stringify([site.all('SELECT data, identifier FROM menugate_credential'), site.snapshot()])
    for (const text of [secret, codes[0], codes[0].replaceAll('-', '')]) expect(stored).not.toContain(text)
    expect(secretOn(await root.get('/account/totp'))).not.toBe(secret)
  })

  test('somebody halfway opens no page, no route of the host and not the gate', async () => {
    const { site, secret } = await enrolled({
      publicUrl: 'https://office.example.com',
      cookieDomain: 'example.com',
      after: async (app) => {
        app.get('/mine', { config: { access: 'signed-in' } }, async () => 'mine')
        app.get('/who', { config: { access: 'public' } }, async ({ master }) => ({ name: master.name }))
      },
    })
    await importFiles(site, { rules: 'host,path,action\nerp.example.com,/*,signed-in' })
    const next = 'https://erp.example.com/orders'
    const client = await halfway(site, undefined, { next })
    const answers = async () => [
      ...(await Promise.all(['/staff', '/account/totp', '/mine'].map((path) => client.get(path)))).map(
        (page) => page.statusCode,
      ),
      (await client.get('/gate/nginx', { 'x-original-url': next, 'x-original-method': 'GET' })).statusCode,
      (await client.get('/who')).json().name,
    ]
    expect(await answers()).toEqual([303, 303, 303, 401, ''])
    await expectRefused(site, 303, () => client.post('/account/recovery-codes', { password: PASSWORD }))
    expect((await client.get('/login/code')).headers['content-security-policy']).not.toContain('form-action')

    const earlier = site.visitor(undefined, new Map(client.jar))
    expect((await client.post('/login/code', { code: codeOf(secret) })).headers.location).toBe(next)
    expect(await answers()).toEqual([200, 200, 200, 200, 'root'])
    expect(await isSignedIn(earlier)).toBe(false)
  })

  test('a code serves once, within a step of now, however it is typed', async () => {
    const pass = stopClock()
    const { site, secret, first, codes } = await enrolled()
    const client = await halfway(site)
    expect([await send(client, first), await send(client, codeOf(secret, 2))]).toEqual([422, 422])
    const wide = codeOf(secret).replace(/\d/g, (digit) => '０１２３４５６７８９'[digit])
    await send(client, `${wide.slice(0, 3)} ${wide.slice(3)}`)
    expect(await isSignedIn(client)).toBe(true)

    const again = await halfway(site)
    expect(await send(again, codeOf(secret))).toBe(422)
    pass(150_000)
    expect([await send(again, codeOf(secret, -2)), await send(again, codeOf(secret, -1))]).toEqual([422, 303])

    const lost = await halfway(site)
    await send(lost, ` ${codes[0].toUpperCase().replaceAll('-', ' ')}`)
    expect((await lost.get('/')).body).toContain('9 recovery codes left')
    expect(await send(await halfway(site), codes[0])).toBe(422)
    for (const path of ['/account', '/sessions', '/audit']) {
      const { body } = await lost.get(path)
      for (const words of ['password + authenticator app', 'password + recovery code']) expect(body).toContain(words)
    }
    expect((await lost.get('/audit', { 'accept-language': 'zh-CN' })).body).toContain('密码 + 恢复码')
  })

  test('another person’s codes are wrong', async () => {
    const { site } = await enrolled()
    const other = await enrol(await site.admin('other'))
    const client = await halfway(site)
    expect([await send(client, other.codes[0]), await send(client, codeOf(other.secret))]).toEqual([422, 422])
  })

  test('wrong codes are throttled like passwords, and the password buys no more of them', async () => {
    const pass = stopClock()
    const { site, secret } = await enrolled()
    const waiting = await halfway(site, '192.0.2.1')
    for (let guess = 0; guess < limits.failuresPerAccountAndAddress; guess++)
      expect(await send(await halfway(site, '192.0.2.1'), guess % 2 ? WRONG : codeOf(secret, 9))).toBe(422)
    expect(await send(waiting, codeOf(secret))).toBe(429)
    expect((await site.visitor('192.0.2.1').signIn('root')).statusCode).toBe(429)
    expect(count(site, "menugate_audit WHERE kind = 'signin.throttled'")).toBe(1)

    const others = []
    for (const host of [2, 3, 4, 5]) others.push(await halfway(site, `192.0.2.${host}`))
    const statuses = await Promise.all(others.flatMap((client) => Array.from({ length: 6 }, () => send(client, WRONG))))
    expect(statuses.filter((status) => status !== 429)).toEqual(
      Array(limits.failuresPerAccount - limits.failuresPerAccountAndAddress).fill(422),
    )
    pass(limits.throttleMs + 1000)
    const later = await halfway(site, '192.0.2.1')
    await send(later, codeOf(secret))
    expect(await isSignedIn(later)).toBe(true)
  })

  test('the password that confirms a change is throttled too, and a right one costs nothing', async () => {
    const { site, root } = await enrolled()
    const renew = async (password) => (await root.post('/account/recovery-codes', { password })).statusCode
    for (let time = 0; time < 6; time++) expect(await renew(PASSWORD)).toBe(303)
    for (let time = 0; time < limits.failuresPerAccountAndAddress; time++) expect(await renew('a guess')).toBe(422)
    expect([await renew(PASSWORD), count(site, 'menugate_credential')]).toEqual([429, 11])
  })

  test.each([
    ['a new password', ({ site }) => site.sql.exec("UPDATE master SET password = 'other'")],
    ['disabling', ({ site }) => site.sql.exec('UPDATE master SET disabled = true')],
    ['a reset', ({ site }) => resetSecondStepByName(site.db, 'root')],
    ['signing out', ({ client }) => client.post('/logout')],
    ['waiting', ({ pass }) => pass(limits.sessionDataMs + 1000)],
  ])('%s ends a half-finished sign-in', async (_, happen) => {
    const pass = stopClock()
    const { site, codes } = await enrolled()
    const client = await halfway(site)
    const jar = new Map(client.jar)
    await happen({ site, client, pass })
    const copy = site.visitor(undefined, jar)
    const answer = await expectRefused(site, 303, () => copy.post('/login/code', { code: codes[0] }))
    expect(answer.headers.location).toContain('/login?next=')
  })

  test('neither a one-time link nor the set-up link bypasses the second step', async () => {
    const { site, root, codes } = await enrolled()
    const other = await site.admin('other')
    async function expectAsked(path, fields, code) {
      const client = site.visitor()
      expect((await client.post(path, { ...fields, password: NEW_PASSWORD })).headers.location).toBe('/login/code')
      expect(await isSignedIn(client)).toBe(false)
      await send(client, code)
      expect((await client.get('/account')).body).toContain('one-time link + recovery code')
    }
    await other.post(`/staff/${root.id}/password`, { mode: 'link' })
    const [, token] = /token=([\w-]+)/.exec((await other.get(`/staff/${root.id}`)).body)
    await expectAsked('/password', { token }, codes[0])
    site.sql.exec('UPDATE master SET disabled = true')
    await expectAsked('/setup', { token: await issueSetupLink(site.db), name: 'root' }, codes[1])
  })

  test('an authenticator works until its replacement is confirmed, and removing it takes the password', async () => {
    const { site, root, secret, codes } = await enrolled()
    await root.get('/account/totp')
    expect(await send(await halfway(site), codeOf(secret))).toBe(303)
    const replacement = await enrol(root)
    expect([replacement.codes, count(site, 'menugate_credential')]).toEqual([[], 11])
    expect(await send(await halfway(site), codeOf(replacement.secret))).toBe(303)

    await root.post('/account/recovery-codes', { password: PASSWORD })
    const [renewed] = codesOn(await root.get('/account/recovery-codes'))
    const client = await halfway(site)
    expect([await send(client, codes[0]), await send(client, renewed)]).toEqual([422, 303])

    expect((await root.post('/account/totp/delete', { password: 'a guess' })).statusCode).toBe(422)
    await root.post('/account/totp/delete', { password: PASSWORD })
    expect(count(site, 'menugate_credential')).toBe(0)
    expect((await site.visitor().signIn('root')).headers.location).toBe('/')
  })

  test('somebody who must have a second step is led to enrol, then on, and cannot remove it', async () => {
    const site = await startApp()
    const root = await site.admin()
    requireOfEverybody(site)
    const { location } = (await root.get('/staff?q=a')).headers
    expect(location).toBe('/account/totp?next=%2Fstaff%3Fq%3Da')
    const page = await root.get(location)
    expect(menuLinks(page)).toEqual([])
    expect(page.body).toContain('href="/account/passkeys?next=%2Fstaff%3Fq%3Da"')
    const _csrf = /name="_csrf" value="([^"]*)"/.exec(page.body)[1]
    const done = await root.post(location, { _csrf, code: codeOf(secretOn(page), 0), password: PASSWORD })
    expect((await root.get(done.headers.location)).body).toContain('href="/staff?q=a"')
    expect((await root.get('/staff')).statusCode).toBe(200)
    await expectRefused(site, 409, () => root.post('/account/totp/delete', { password: PASSWORD }))
    expect(count(site, 'menugate_credential')).toBe(11)
  })

  test('a reset obeys rule 4, is logged and ends sign-ins; the lists tell who has none', async () => {
    const { site, root } = await enrolled()
    const [helper, other] = [await site.person('helper', 'menugate.staff.edit'), await site.admin('other')]
    const plain = createdId(await root.post('/staff/new', { name: 'plain' }))
    async function listed(status) {
      const { body } = await other.get(`/staff?status=${status}`)
      return [root.id, helper.id, other.id, plain].map((id) => body.includes(`href="/staff/${id}?`))
    }
    expect(await listed('secondStep')).toEqual([true, false, false, false])
    expect(await listed('noSecondStep')).toEqual([false, true, true, true])
    expect(await listed('adminNoSecondStep')).toEqual([false, true, true, false])
    expect((await other.get('/')).body).toContain('2 administrators have no second step')

    const path = `/staff/${root.id}/second-step`
    for (const client of [helper, root]) await expectRefused(site, 403, () => client.post(path))
    expect((await other.get(`/staff/${root.id}`)).body).toContain(path)
    await other.post(path)
    expect([count(site, 'menugate_credential'), await isSignedIn(root)]).toEqual([0, false])
    expect((await other.get('/')).body).toContain('3 administrators have no second step')
    expect(await resetSecondStepByName(site.db, 'ROOT')).toBe(false)
    await expect(resetSecondStepByName(site.db, 'nobody')).rejects.toThrow('unknownNames')
    expect(site.one("SELECT actorname FROM menugate_audit WHERE kind = 'secondStep.reset'")).toBe('other')
  })

  test('a secret that cannot be opened is said plainly, costs no attempt, and recovery codes still work', async () => {
    const { site, secret, codes } = await enrolled()
    site.sql.exec("UPDATE menugate_credential SET data = 'sealed-with-another-key' WHERE kind = 'totp'")
    const client = await halfway(site)
    const page = await client.post('/login/code', { code: codeOf(secret) })
    expect([page.statusCode, count(site, 'menugate_attempt')]).toEqual([409, 0])
    expect(page.body).toContain('key has changed')
    await send(client, codes[0])
    expect((await client.get('/account/totp')).body).toContain('Set the app up again')
  })

  test('the steps may go to different servers, and a code sent to two at once serves once', async () => {
    const { site, secret, codes } = await enrolled()
    const [one, two] = await Promise.all([startServer(site.url), startServer(site.url)])
    for (const code of [codeOf(secret), codes[0]]) {
      const clients = [two.visitor(await halfway(one)), one.visitor(await halfway(two))]
      const tokens = await Promise.all(clients.map((client) => client.token()))
      const answers = await Promise.all(
        clients.map((client, at) => client.post('/login/code', { code, _csrf: tokens[at] })),
      )
      expect(answers.map(({ statusCode }) => statusCode).sort()).toEqual([303, 422])
      expect((await Promise.all(clients.map(isSignedIn))).sort()).toEqual([false, true])
    }
  })

  test('a backup restores the authenticator and the codes that are left', async () => {
    stopClock()
    const { site, secret, first, codes } = await enrolled()
    await send(await halfway(site), codes[0])
    const [file, url] = [join(tempFolder(), 'all.backup'), tempDatabase()]
    expect([(await run(site.url, ['backup', file])).status, (await run(url, ['restore', file])).status]).toEqual([0, 0])
    const restored = await startApp({ url })
    const statuses = []
    for (const code of [first, codeOf(secret), codes[0], codes[1]])
      statuses.push(await send(await halfway(restored), code))
    expect(statuses).toEqual([422, 303, 422, 303])
  })
})

test('somebody who has only passkeys is offered those first, and a recovery code as the way round', async () => {
  const site = await startApp({ publicUrl: 'https://office.example.com' })
  const { id } = await site.admin()
  const data = JSON.stringify({ rpId: 'office.example.com', publicKey: '' })
  site.sql.exec(
    `INSERT INTO menugate_credential (masterid, kind, identifier, data) VALUES (${id}, 'passkey', 'a', '${data}')`,
  )
  const [code] = await site.db.transaction((tx) => replaceRecoveryCodes(tx, id))
  const client = await halfway(site)
  expect((await client.get('/login/code')).body).toMatch(/\/login\/passkey.*Use a recovery code instead.*name="code"/s)
  expect([await send(client, '123456'), await send(client, code), await isSignedIn(client)]).toEqual([422, 303, true])
})
