import { mkdtempSync, rmSync } from 'node:fs'
import { createServer, request } from 'node:http'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, test } from '@playwright/test'
import { startPostgresql } from '../src/test-support/postgresql-server.js'
import { findProgram, freePort } from '../src/test-support/programs.js'
import { expectAccessible } from './axe.js'
import { launchOptions } from './browser.js'
import { PASSWORD, serve, setUp, submit } from './server.js'

// Passkeys need a secure context, which the other journeys' LAN name is not.
const args = launchOptions.args.map((arg) => arg.replace('MAP office.lan', 'MAP localhost'))
test.use({ launchOptions: { ...launchOptions, args } })

function sqliteFile() {
  const folder = mkdtempSync(join(tmpdir(), 'menugate-e2e-'))
  return { url: `file:${join(folder, 'shared.db')}`, remove: () => rmSync(folder, { recursive: true, force: true }) }
}

/** Two servers under one address on localhost. Each form goes to the other server than the one before. */
async function startPair(databaseUrl, cleanUps) {
  const port = await freePort()
  const url = `http://localhost:${port}/back`
  const servers = []
  while (servers.length < 2) {
    servers.push(await serve('', { MENUGATE_PUBLIC_URL: url, MENUGATE_DATABASE_URL: databaseUrl }))
    cleanUps.push(servers.at(-1).stop)
  }
  let forms = 0
  const proxy = createServer((asked, answer) => {
    const { method, url: path, headers } = asked
    if (method === 'POST') forms++
    const onward = request({ host: '127.0.0.1', port: servers[forms % 2].port, method, path, headers }, (response) =>
      response.pipe(answer.writeHead(response.statusCode, response.headers)),
    )
    asked.pipe(onward.on('error', () => answer.destroy()))
  }).listen(port, '127.0.0.1')
  cleanUps.push(() => proxy.close().closeAllConnections())
  return { url, setUpLink: servers[1].found }
}

const cleanUps = []
test.afterEach(async () => {
  while (cleanUps.length > 0) await cleanUps.pop()()
})

for (const [name, startDatabase] of Object.entries({ SQLite: sqliteFile, PostgreSQL: startPostgresql })) {
  test(`passkeys are added, used and removed across two servers on ${name}`, async ({ page }) => {
    test.skip(
      name === 'PostgreSQL' && !findProgram('initdb') && !process.env.MENUGATE_TEST_ALL,
      'PostgreSQL is not installed.',
    )
    const database = await startDatabase()
    cleanUps.push(database.remove)
    const { url, setUpLink } = await startPair(database.url, cleanUps)
    const press = (name) => page.getByRole('button', { name, exact: true }).click()
    const cdp = await page.context().newCDPSession(page)
    await cdp.send('WebAuthn.enable')
    const plugIn = (transport, canVerify) =>
      cdp.send('WebAuthn.addVirtualAuthenticator', {
        options: {
          protocol: 'ctap2',
          transport,
          hasResidentKey: canVerify,
          hasUserVerification: canVerify,
          isUserVerified: canVerify,
        },
      })
    async function add(passkeyname) {
      await page.goto(`${url}/account/passkeys`)
      await submit(page, { passkeyname, password: PASSWORD })
    }

    await setUp(page, setUpLink)
    const plainKey = await plugIn('usb', false)
    await add('Security key')
    await page.waitForURL(/recovery-codes/)

    await press('Sign out')
    await expectAccessible(page)
    await submit(page, { name: 'admin', password: PASSWORD })
    await press('Use a passkey')
    await page.locator('.stats').waitFor()

    await add('Same key')
    await expect(page.getByRole('alert')).toHaveText('This device already has a passkey of yours.')
    await expectAccessible(page)
    await cdp.send('WebAuthn.removeVirtualAuthenticator', plainKey)
    await plugIn('internal', true)
    await add('办公电脑')
    await expect(page.locator('tbody b')).toHaveText(['Security key', '办公电脑'])
    await expectAccessible(page)
    await page.setViewportSize({ width: 390, height: 800 })
    const tops = await page.locator('.tabs a').evaluateAll((tabs) => tabs.map((tab) => tab.offsetTop))
    expect(tops).toEqual(Array(3).fill(tops[0]))
    await page.setViewportSize({ width: 1200, height: 800 })
    await expect(page.getByRole('columnheader', { name: 'Last used' })).toBeVisible()

    await press('Sign out')
    await page.goto(`${url}/account/passkeys`)
    await press('Sign in with a passkey')
    await page.getByRole('link', { name: 'Remove 办公电脑' }).click()
    await expectAccessible(page)
    await submit(page, { password: PASSWORD })
    await expect(page.locator('tbody b')).toHaveText(['Security key'])

    await press('Sign out')
    await press('Sign in with a passkey')
    await expect(page.getByRole('alert')).toContainText('That passkey was not accepted')
    await expectAccessible(page)
    await page.getByRole('link', { name: 'Sign in another way' }).click()
    await expect(page.locator('#password')).toBeVisible()
  })
}
