import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect } from '@playwright/test'
import { packedCommand } from '../src/test-support/pack-command.js'
import { freePort } from '../src/test-support/programs.js'
import { test } from './fixtures.js'
import { PASSWORD, serve, setUp, start, submit } from './server.js'

const signIn = async (page) => {
  await submit(page, { name: 'admin', password: PASSWORD })
  await expect(page.locator('#menu')).toBeVisible()
}

test('signing in and the language work after the cookie domain is set, changed and unset', async ({ page }) => {
  const folder = mkdtempSync(join(tmpdir(), 'menugate-e2e-'))
  const PORT = await freePort()
  const url = `http://office.hq.example.com:${PORT}`
  const settings = { PORT, MENUGATE_PUBLIC_URL: url, MENUGATE_DATABASE_URL: `file:${join(folder, 'e2e.db')}` }
  let server = await serve('', settings)
  try {
    await setUp(page, server.found)
    for (const [index, domain] of ['', 'example.com', 'hq.example.com', ''].entries()) {
      await server.stop()
      server = await start([...packedCommand, 'serve'], /(serving)/, '', {
        ...settings,
        MENUGATE_COOKIE_DOMAIN: domain,
      })
      await page.goto(url)
      await page.locator('form[action$="/logout"] button').click()
      await page.locator('[name=language]').click()
      await expect(page.locator('html')).toHaveAttribute('lang', index % 2 ? 'en' : 'zh-CN')
      await signIn(page)
    }
  } finally {
    await server.stop()
    rmSync(folder, { recursive: true, force: true })
  }
})

test('two sign-in tabs both work, also when they were opened together', async ({ context, page, server }) => {
  await setUp(page, server.found)
  await context.clearCookies()
  await page.goto(`${server.url}/login`)
  // The second tab's request leaves before the first one's answer has brought its cookies.
  const first = await context.cookies()
  await context.clearCookies()
  const other = await context.newPage()
  await other.goto(`${server.url}/login`)
  await context.addCookies(first.filter(({ name }) => name !== 'menugate_csrf'))
  await signIn(page)
  await signIn(other)
})
