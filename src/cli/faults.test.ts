import { once } from 'node:events'
import { connect } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { limits } from '../common/limits.js'
import { hidden, PASSWORD, startApp } from '../test-support/app.js'
import { useRealHashing } from '../test-support/hashing.js'
import { changeLimits } from '../test-support/limits.js'
import { startServer } from '../test-support/processes.js'
import { confirm, preview } from '../test-support/transfer.js'

test('killed 20 times among saves and imports, it keeps every acknowledged change and no half of one', async () => {
  const site = await startApp()
  const root = await site.admin()
  const _csrf = await root.token()
  const acknowledged = []
  const count = (from, prefix) => site.one(`SELECT count(*) FROM ${from} LIKE ?`, `${prefix}%`)
  const traces = (prefix) =>
    ['master WHERE name', 'mastergroup WHERE name', 'menugate_audit WHERE target'].map((from) => count(from, prefix))
  const imports = []

  for (let round = 0; round < 20; round++) {
    const server = await startServer(site.url)
    const admin = server.visitor(root)
    const names = Array.from({ length: 1500 }, (_, index) => `import${round}-${index},Super administrators`)
    const page = await preview(admin, { staff: `name,groups\n${names.join('\n')}` })
    const savers = ['a', 'b', 'c'].map(async (saver) => {
      for (let index = 0; ; index++) {
        const name = `save${round}${saver}${index}`
        if ((await admin.post('/staff/new', { _csrf, name, group: 1 })).statusCode === 303) acknowledged.push(name)
      }
    })
    await expect.poll(() => acknowledged.at(-1), { timeout: 30_000, interval: 5 }).toMatch(`save${round}`)
    const outcome = Promise.allSettled([confirm(admin, page), ...savers])
    await sleep(round * 50)
    server.child.kill('SIGKILL')
    const [{ value }] = await outcome
    await server.exit
    // A commit that PostgreSQL has already received ends before the lock comes free.
    await site.db.transaction(async () => {})

    const imported = traces(`import${round}-`)
    expect(imported).toEqual(value?.statusCode === 303 || imported[0] ? [1500, 1500, 3000] : [0, 0, 0])
    imports.push(imported[0])
    site.sql.exec("DELETE FROM master WHERE name LIKE 'import%'")
  }
  const saved = site.all("SELECT name FROM master WHERE name LIKE 'save%'")
  expect(saved).toEqual(expect.arrayContaining(acknowledged))
  expect(traces('save')).toEqual([saved.length, saved.length, saved.length * 2])
  expect(imports).toContain(0)
})

test('while another program holds the write lock, saves get 503 and nobody signs in; then it recovers', async () => {
  changeLimits({ lockWaitMs: 500 })
  const site = await startApp()
  const admin = await site.admin()
  site.sql.exec('BEGIN; UPDATE menugate_revision SET value = value')
  const saves = Array.from({ length: 30 }, () => admin.post('/groups/new', { groupname: 'Late' }))
  const answers = await Promise.all([site.visitor().signIn('root'), ...saves])
  expect(new Set(answers.map(({ statusCode }) => statusCode))).toEqual(new Set([503]))
  site.sql.exec('ROLLBACK')
  expect((await admin.post('/groups/new', { groupname: 'Late' })).statusCode).toBe(303)
})

test('SIGTERM lets a running request finish, and does not wait for a connection that has sent nothing', async () => {
  const site = await startApp()
  const root = await site.admin()
  const server = await startServer(site.url, { LOG_LEVEL: 'info' })
  // As a browser opens one ahead of a click.
  const silent = connect(Number(new URL(server.origin).port), '127.0.0.1')
  const silentEnd = once(silent, 'close')
  await once(silent, 'connect')
  site.sql.exec('BEGIN; UPDATE menugate_revision SET value = value')
  const save = server.visitor(root).post('/groups/new', { groupname: 'Drained' })
  await expect.poll(server.output, { timeout: 30_000 }).toContain('/groups/new')
  server.child.kill('SIGTERM')
  await expect
    .poll(() =>
      fetch(`${server.origin}/healthz`).then(
        ({ ok }) => ok,
        () => false,
      ),
    )
    .toBe(false)
  await silentEnd
  site.sql.exec('ROLLBACK')
  expect([(await save).statusCode, (await server.exit)[0]]).toEqual([303, 0])
})

test('a flood of sign-ins is shed, while people who are signed in read and save', async () => {
  useRealHashing()
  const site = await startApp()
  const admin = await site.admin()
  const visitor = site.visitor()
  const _csrf = await visitor.token()
  let waiting = 300
  const flood = Array.from({ length: waiting }, (_, index) =>
    site
      .visitor(`127.1.${index >> 8}.${index % 256}`, visitor.jar)
      .signIn(`u${index}`, 'wrong', { _csrf })
      .finally(() => waiting--),
  )
  await expect.poll(() => waiting, { timeout: 30_000, interval: 1 }).toBeLessThanOrEqual(limits.waitingSignIns)
  expect((await admin.post('/groups/new', { groupname: 'Meanwhile' })).statusCode).toBe(303)
  expect(waiting).toBeGreaterThan(0)
  expect(new Set((await Promise.all(flood)).map(({ statusCode }) => statusCode))).toEqual(new Set([422, 503]))
  expect((await visitor.signIn('root')).statusCode).toBe(303)
})

test.each(['trace', 'warn'])('logs at %s are JSON with request ids, and hold no secret', async (level) => {
  const site = await startApp()
  await site.admin()
  const server = await startServer(site.url, { LOG_LEVEL: level })
  const admin = server.visitor()
  await admin.signIn('root')
  const _csrf = hidden(await admin.get('/password?token=a-secret-token'), '_csrf')
  site.sql.exec("ALTER TABLE master ADD COLUMN broken TEXT CHECK (name <> 'ann')")
  const failed = await admin.post('/staff/new', { _csrf, name: 'ann', password: PASSWORD })
  server.child.kill()
  await server.exit

  const lines = server
    .output()
    .split('\n')
    .filter((line) => line.startsWith('{'))
  expect(lines.map((line) => JSON.parse(line))).toContainEqual(
    expect.objectContaining({
      level: 50,
      reqId: failed.headers['x-request-id'],
      msg: expect.stringMatching(/constraint/i),
    }),
  )
  expect(server.output().includes('incoming request')).toBe(level === 'trace')
  for (const secret of [PASSWORD, 'argon2', 'a-secret-token', _csrf, ...admin.jar.values()])
    expect(server.output()).not.toContain(secret)
})
