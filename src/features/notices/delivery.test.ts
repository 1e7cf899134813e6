import { once } from 'node:events'
import { createServer } from 'node:net'
import { expect, onTestFinished, test, vi } from 'vitest'
import { limits } from '../../common/limits.js'
import { expectRefused, hidden, startApp } from '../../test-support/app.js'
import { changeLimits } from '../../test-support/limits.js'
import { startSmtp } from '../../test-support/notice-peers.js'
import { LONG_AGO, sendFrom, startNoticedApp } from '../../test-support/noticed-app.js'
import { queueNotice } from './queue.js'

const message = { key: 'notice.test' }
const queue = (site, to = [site.admin.id]) =>
  site.db.transaction((tx) => queueNotice(tx, { to, ...message, chat: message }))
const statuses = (site) => site.all('SELECT status FROM menugate_notice ORDER BY id')
const failureOf = ({ body }) => /test failed<\/h2>\s*<p>(.*?)<\/p>/s.exec(body)?.[1]

/** It takes connections and says nothing. */
async function silentServer() {
  const server = createServer((socket) => socket.resume())
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close())
  return { server, port: server.address().port }
}

test('the page never shows a secret, keeps one that is left empty, and can remove it', async () => {
  const site = await startNoticedApp()
  const { admin } = site
  const page = await admin.get('/settings/chat')
  expect(page.body.match(/One is saved/g)).toHaveLength(1)
  const refused = await expectRefused(site, 422, () =>
    admin.post('/settings/chat', { 'chat.url': 'hush', 'chat.secret': 'hush' }),
  )
  expect(refused.body).toContain('Enter it again')
  await admin.post('/settings/chat', { 'chat.url': '', 'chat.secret': 'hush' })
  const stale = await expectRefused(site, 409, () =>
    admin.post('/settings/chat', { version: hidden(page, 'version'), 'chat.secret': 'hush2' }),
  )
  const sealed = site.all("SELECT value FROM menugate_setting WHERE name IN ('chat.url', 'chat.secret')")
  const shown = [page, refused, stale, await admin.get('/audit'), await admin.get('/settings')]
    .map(({ body }) => body)
    .join()
  expect(['hush', 'room-token', ...sealed].filter((secret) => shown.includes(secret))).toEqual([])
  expect((await admin.post('/settings/chat', { test: 'yes' })).statusCode).toBe(303)
  expect(site.hook.posts[0].url).toMatch(/room-token&timestamp=\d+&sign=/)

  await admin.post('/settings/chat', { 'chat.url': '', 'chat.url.remove': 'on' })
  expect((await admin.get('/settings/chat')).body).toContain('Not set up')
  await expectRefused(site, 422, () => admin.post('/settings/chat', { test: 'yes' }))
  await expectRefused(site, 422, () => admin.post('/settings/mail', { 'mail.from': '' }))
  const holder = await site.person('ann', 'menugate.settings.edit')
  await expectRefused(site, 403, () => holder.get('/settings/mail'))
  for (const fields of [{ test: 'yes' }, { undelivered: 'discard' }])
    await expectRefused(site, 403, () => holder.post('/settings/mail', fields))
})

test('the email test names the step that failed, and nothing goes in clear unless the setting says so', async () => {
  const { admin, smtp } = await startNoticedApp()
  const clear = await startSmtp({ disabledCommands: ['STARTTLS'], allowInsecureAuth: true })
  const implicit = await startSmtp({ secure: true })
  const closed = await silentServer()
  closed.server.close()
  const tried = async (values = {}) =>
    failureOf(await admin.post('/settings/mail', { ...smtp.settings, ...values, test: 'yes' }))
  const at = (url) => tried({ 'mail.url': url })

  expect(await at(`smtp://127.0.0.1:${closed.port}`)).toMatch(/^Connecting failed.*ECONNREFUSED/)
  expect(await tried({ 'mail.ca': '' })).toMatch(/^Encrypting failed.*self.signed/)
  expect(await at(`smtps://127.0.0.1:${smtp.port}`)).toMatch(/^Encrypting failed: .*with smtp:\/\/.*$/)
  expect(await at(clear.settings['mail.url'])).toContain('does not offer STARTTLS')
  expect(await at(`smtp://me:hush@127.0.0.1:${smtp.port}`)).toMatch(/^Signing in.*… is wrong/)
  expect(await at(`smtp://127.0.0.1:${smtp.port}`)).toMatch(/^Signing in.*530/)
  for (const [what, step] of [
    ['DATA', 'message'],
    ['root@example.com', 'recipient'],
    ['it@example.com', 'sender'],
  ]) {
    smtp.refusals.set(what, 550)
    expect(await tried()).toContain(`refused the ${step}: 550`)
  }
  expect([...smtp.mails, ...clear.mails]).toEqual([])
  expect([
    await at(`${clear.settings['mail.url']}?tls=off`),
    await at(implicit.settings['mail.url'].replace('smtp', 'smtps')),
  ]).toEqual([undefined, undefined])
  expect([...clear.mails, ...implicit.mails].map(({ to, secure }) => [to, secure])).toEqual([
    ['root@example.com', false],
    ['root@example.com', true],
  ])
})

test('a service that never answers runs into the time limit', async () => {
  const { admin, hook } = await startNoticedApp()
  changeLimits({ noticeAnswerMs: 50 })
  hook.answer = undefined
  const silent = { 'mail.url': `smtp://127.0.0.1:${(await silentServer()).port}` }
  for (const channel of ['mail', 'chat'])
    expect(failureOf(await admin.post(`/settings/${channel}`, { ...silent, test: 'yes' }))).toContain(
      'none came within',
    )
})

test('success is judged by service', async () => {
  const { admin, hook } = await startNoticedApp()
  for (const [kind, status, body, failure] of [
    ['dingtalk', 200, '{"errcode":310000,"errmsg":"room-token is wrong"}', 'refused the message: 310000 … is wrong'],
    ['wecom', 200, '{"errcode":45009,"errmsg":"limit"}', 'refused the message: 45009'],
    ['wecom', 200, '{"errcode":0}', undefined],
    ['wecom', 200, 'ok', 'not what this service sends'],
    ['feishu', 200, '{"code":19021,"msg":"sign match fail"}', 'refused the message: 19021'],
    ['feishu', 200, '{"errcode":0}', 'not what this service sends'],
    ['feishu', 200, '{"code":0}', undefined],
    ['slack', 200, 'ok', undefined],
    ['slack', 200, '<html>', 'not what this service sends'],
    ['slack', 404, 'no_service', 'HTTP 404 no_service'],
    ['json', 204, '', undefined],
    ['json', 307, '', 'HTTP 307'],
    ['json', 500, 'An internal page', /HTTP 500$/],
  ]) {
    hook.answer = [status, body]
    const response = await admin.post('/settings/chat', { 'chat.kind': kind, test: 'yes' })
    expect([kind, body, response.statusCode, hook.posts.splice(0).length]).toEqual([kind, body, failure ? 422 : 303, 1])
    if (failure) expect(failureOf(response)).toMatch(failure)
  }
})

test('of several servers one sends each row, and the room gets a pause between messages', async () => {
  const site = await startNoticedApp()
  const other = await startApp({ url: site.url })
  const names = Array.from({ length: 25 }, (_, index) => `('u${index}', 'u${index}@example.com')`)
  site.sql.exec(`INSERT INTO master (name, email) VALUES ${names}`)
  await queue(site, site.all('SELECT id FROM master'))
  await Promise.all([sendFrom(site), sendFrom(other)])
  expect(site.smtp.mails.map(({ to }) => to).sort()).toEqual(site.all('SELECT email FROM master').sort())
  await queue(site, [])
  await sendFrom(other)
  expect(site.hook.posts.splice(0)).toHaveLength(1)
  expect((await site.sent()).chat).toContain('This is a test')
})

test('a failure is shown, tried again ever later, and at last given up', async () => {
  const site = await startNoticedApp()
  const { admin, smtp, hook } = site
  const [gone, full] = [await site.person('gone'), await site.person('full')]
  smtp.refusals.set('gone@example.com', 550).set('full@example.com', 452)
  hook.answer = [200, '{"errcode":130101,"errmsg":"send too fast"}']
  await queue(site, [gone.id, full.id, admin.id])
  const waits = []
  for (let round = 0; round < 3; round++) {
    await site.sent()
    const { dueAt, triedAt } = await site.db.read.notice.findFirst({ where: { channel: 'chat' } })
    waits.push(Math.floor((dueAt - triedAt) / 15_000))
    expect((await site.sent()).chat).toBeUndefined()
    site.sql.exec(`UPDATE menugate_notice SET due = ${LONG_AGO}`)
  }
  expect([waits, statuses(site)]).toEqual([
    [1, 2, 4],
    ['failed', 'retrying', 'sent', 'retrying'],
  ])
  expect((await admin.get('/')).body).toMatch(/settings\/mail">2 email notices were not delivered/)
  expect((await admin.get('/settings/mail')).body).toMatch(/452 not full@.*Given up.*550 not gone@/s)

  site.sql.exec(`UPDATE menugate_notice SET expires = ${LONG_AGO}`)
  await site.sent()
  expect(statuses(site)).toEqual(['failed', 'failed', 'sent', 'failed'])
  smtp.refusals.clear()
  await admin.post('/settings/mail', { undelivered: 'retry' })
  await admin.post('/settings/chat', { undelivered: 'discard' })
  expect(await site.sent()).toMatchObject({ mails: { length: 2 }, chat: undefined })
  expect((await admin.get('/')).body).not.toContain('not delivered')
})

test('a server without the key says so, and leaves the rows to one that has it', async () => {
  const site = await startNoticedApp({ encryptionKey: 'k'.repeat(32) })
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  onTestFinished(() => warn.mockRestore())
  const keyless = await startApp({ url: site.url })
  await queue(site)
  await sendFrom(keyless)
  const { body } = await keyless.visitor(undefined, site.admin.jar).get('/settings/mail')
  expect(body).toMatch(/One is saved, but this server lacks the key.*This server lacks the key that protects/s)
  expect((await site.sent()).mails).toHaveLength(1)
})

test('a silent service delays neither a save nor a shutdown, and the next server sends', async () => {
  const site = await startNoticedApp()
  const { admin, hook, smtp } = site
  const silent = await silentServer()
  const { answer } = hook
  hook.answer = undefined
  await site.set({ 'mail.url': `smtp://127.0.0.1:${silent.port}` })
  await queue(site)
  await admin.get('/')
  const connected = once(silent.server, 'connection')
  vi.advanceTimersByTime(limits.noticePollMs)
  const [socket] = await connected
  await vi.waitUntil(() => hook.posts.length > 0, 10_000)

  expect((await admin.post('/groups/new', { groupname: 'Sales' })).statusCode).toBe(303)
  const cut = once(socket, 'close')
  await site.app.close()
  await cut
  // Neither attempt ran into its time limit, which would have counted as a failure.
  expect(statuses(site)).toEqual(['waiting', 'waiting'])

  const next = await startApp({ url: site.url })
  hook.answer = answer
  site.sql.exec(`UPDATE menugate_notice SET tried = ${LONG_AGO}`)
  await next.visitor(undefined, admin.jar).post('/settings/mail', smtp.settings)
  await sendFrom(next)
  expect(statuses(site)).toEqual(['sent', 'sent'])
})
