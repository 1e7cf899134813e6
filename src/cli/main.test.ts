import { readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { shippedMigrations } from '../db/migrations.js'
import { PASSWORD, startApp } from '../test-support/app.js'
import { run } from '../test-support/command.js'
import { tempDatabase, tempFolder } from '../test-support/databases.js'
import { runApart, runAsShipped, startServer } from '../test-support/processes.js'
import { freePort } from '../test-support/programs.js'

test('admin, passwd and check work beside a running server', async () => {
  const site = await startApp()
  const ann = await site.person('ann')
  const menugate = (args, input?) => runApart(site.url, args.split(' '), input)
  expect(await menugate('check ann menugate.staff.view')).toEqual({
    status: 1,
    output: 'denied: no group of ann holds menugate.staff.view\n',
  })
  expect(await menugate('passwd ann', 'short\n')).toEqual({
    status: 1,
    output: 'password: Use at least 12 characters.\n',
  })
  expect((await menugate('passwd ann', `${PASSWORD}\r\n`)).status).toBe(0)
  expect((await ann.get('/')).statusCode).toBe(303)
  expect((await ann.signIn('ann')).statusCode).toBe(303)
  // Only the tests' own process hashes cheaply.
  expect(site.one('SELECT password FROM master').split('$')[3].split(',').sort()).toEqual(['m=19456', 'p=1', 't=2'])

  site.sql.exec('UPDATE master SET disabled = true')
  expect((await menugate('admin ANN', PASSWORD)).status).toBe(0)
  await ann.signIn('ann')
  expect((await ann.get('/staff')).statusCode).toBe(200)
  expect(await menugate('check ann menugate.staff.view')).toEqual({
    status: 0,
    output: expect.stringContaining('through Super administrators'),
  })
  expect([(await menugate('check ann')).status, (await menugate('check --help')).status]).toEqual([2, 0])
})

test('processes that start together install once', async () => {
  const url = tempDatabase()
  const results = await Promise.all(['a', 'b', 'c', 'd'].map((name) => runApart(url, ['admin', name], PASSWORD)))
  expect(results.filter(({ status }) => status !== 0)).toEqual([])
  const { one } = await startApp({ url })
  expect(
    ['_prisma_migrations', 'actioncolumn', 'mastergroup'].map((table) => one(`SELECT count(*) FROM ${table}`)),
  ).toEqual([shippedMigrations.length, 3, 4])
})

test('serve prints a set-up link, keeps it out of the log, and explains bad settings in one line', async () => {
  const server = await startServer(tempDatabase(), { LOG_LEVEL: 'info' })
  await expect.poll(server.output, { timeout: 30_000 }).toContain('token=')
  const link = new URL(/http\S+token=\S+/.exec(server.output())[0])
  expect((await fetch(link)).status).toBe(200)
  expect((await (await fetch(new URL('/api/v1/missing', link))).json()).code).toBe('notFound')
  const missing = await fetch(new URL('/missing', link))
  expect([missing.status, missing.headers.get('content-security-policy')]).toEqual([
    404,
    expect.stringContaining("default-src 'none'"),
  ])

  for (const [env, cause] of [
    [{ PORT: link.port }, 'EADDRINUSE'],
    [{ MENUGATE_PUBLIC_URL: 'office' }, 'MENUGATE_PUBLIC_URL'],
    [
      { MENUGATE_DATABASE_URL: `postgresql://me:hunter2@127.0.0.1:${await freePort()}/x` },
      '^(?!.*hunter2).*ECONNREFUSED',
    ],
    [{ MENUGATE_TRUST_PROXY: 'maybe' }, 'MENUGATE_TRUST_PROXY'],
  ]) {
    expect(await runApart(tempDatabase(), ['serve'], '', env)).toEqual({
      status: 1,
      output: expect.stringMatching(`^.*${cause}.*\n$`),
    })
  }
  server.child.kill('SIGTERM')
  expect((await server.exit)[0]).toBe(0)
  expect(server.output().split(link.searchParams.get('token'))).toHaveLength(2)
})

test('an exported folder is edited, compared and imported', async () => {
  const site = await startApp()
  await site.person('ann', 'menugate.staff.view')
  const folder = join(tempFolder(), 'access')
  const links = join(folder, 'links.txt')
  const menugate = (...args) => run(site.url, args)
  await menugate('export', folder)
  writeFileSync(join(folder, 'members.csv'), 'name,groupname\nbob,Actions of ann\n')
  expect(await menugate('import', folder)).toEqual({
    status: 1,
    output: expect.stringContaining('members.csv, row 2, name: bob does not exist'),
  })

  writeFileSync(join(folder, 'staff.txt'), 'name\nbob\n')
  const before = site.snapshot()
  expect((await menugate('import', folder, '--prune', '--dry-run')).output).toContain(
    '+ staff: bob\n+ members: bob · Actions of ann\n- members: ann · Actions of ann\nann loses menugate.staff.view\n',
  )
  expect(site.snapshot()).toEqual(before)
  expect((await menugate('import', folder, '--prune', '--links', links)).status).toBe(0)
  expect(readFileSync(links, 'utf8')).toMatch(/link\r\nbob,,,http\S+token=\S+\r\n$/)
  expect(statSync(links).mode & 0o077).toBe(0)
  expect((await menugate('export', '--effective')).output).toBe('name,action\nbob,menugate.staff.view\n')
  expect([(await menugate('export')).status, (await menugate('import', `${folder}x`)).status]).toEqual([2, 1])
})

test('reset-second-step says what it did', async () => {
  const site = await startApp()
  const ann = await site.person('ann')
  site.sql.exec(`INSERT INTO menugate_credential (masterid, kind) VALUES (${ann.id}, 'totp')`)
  const reset = async () => (await runAsShipped(site.url, ['reset-second-step', 'ann'])).output
  expect(await reset()).toContain('is removed')
  expect((await ann.get('/')).statusCode).toBe(303)
  expect(await reset()).toContain('has no second step')
})
