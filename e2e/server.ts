import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { commandEnv, packedCommand } from '../src/test-support/pack-command.js'
import { freePort } from '../src/test-support/programs.js'

export const PASSWORD = 'plum orchard ferry'

/** Starts a real process on a new database, and waits until its output matches `ready`. */
export async function start(args, ready, prefix = '', settings = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'menugate-e2e-'))
  const port = await freePort()
  const url = `http://office.lan:${port}${prefix}`
  const env = commandEnv({
    HOST: '127.0.0.1',
    PORT: port,
    MENUGATE_PUBLIC_URL: url,
    MENUGATE_DATABASE_URL: `file:${join(folder, 'e2e.db')}`,
    ...settings,
  })
  const child = spawn(process.execPath, args, { env, stdio: ['ignore', 'pipe', 'inherit'] })
  const exit = once(child, 'exit')
  const found = await new Promise((resolve, reject) => {
    let output = ''
    child.stdout.on('data', (data) => {
      output += data
      if (ready.test(output)) resolve(ready.exec(output)[1])
    })
    child.on('exit', () => reject(new Error(`The server stopped: ${output}`)))
  })
  async function stop() {
    child.kill()
    await exit
    rmSync(folder, { recursive: true, force: true })
  }
  return { url, port, found, stop }
}

export function serve(prefix?, settings?, command = packedCommand) {
  return start([...command, 'serve'], /(http\S+token=\S+)\n/, prefix, settings)
}

export async function submit(page, fields) {
  for (const [name, value] of Object.entries(fields)) await page.locator(`main [name=${name}]`).fill(value)
  await page
    .locator(`main form:has([name=${Object.keys(fields)[0]}]) button`)
    .first()
    .click()
}

export async function setUp(page, link, { sample = false } = {}) {
  await page.goto(link)
  await page.locator('[name=sample]').setChecked(sample)
  await submit(page, { name: 'admin', password: PASSWORD, confirm: PASSWORD })
  await page.locator('.stats').waitFor()
}

export async function upload(page, server, content, name = '人员.csv') {
  await page.goto(`${server.url}/import`)
  await page.locator('#files').setInputFiles({ name, mimeType: 'text/csv', buffer: Buffer.from(content) })
  await page.locator('form:has(#files) button').click()
  await page.locator('[role=alert], .bar').first().waitFor()
}

/** The administrator makes a one-time link, with which the person signs in on their own page. */
export async function admit(admin, server, name, page) {
  await admin.goto(`${server.url}/staff?q=${name}`)
  await admin.getByRole('link', { name, exact: true }).click()
  await admin.locator('a[href*="/password"]').click()
  await admin.locator('[value=link]').click()
  await page.goto(await admin.locator('[data-select]').inputValue())
  await submit(page, { password: PASSWORD, confirm: PASSWORD })
  await page.locator('.tiles').first().waitFor()
}
