import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { startApp } from '../../test-support/app.js'
import { run } from '../../test-support/command.js'
import { dialect, tempDatabase, tempFolder } from '../../test-support/databases.js'
import { siteOf } from '../../web/site.js'
import { openSecret, sealSecret } from './secrets.js'

const [ONE, TWO] = ['1'.repeat(32), '2'.repeat(32)]

async function start(options = {}) {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  onTestFinished(() => warn.mockRestore())
  warn.mockClear()
  const app = await startApp(options)
  const site = siteOf(app.app)
  const sealed = () => app.all('SELECT data FROM menugate_credential ORDER BY id')
  return {
    ...app,
    said: warn.mock.calls.join('\n'),
    secrets: () => Promise.all(sealed().map((data) => openSecret(site, 'totp', data))),
    keyRows: () => app.all("SELECT value FROM menugate_setting WHERE name LIKE 'encryption%' ORDER BY name"),
    async enrol(name) {
      const data = await sealSecret(site, 'totp', `secret of ${name}`)
      const { id } = await app.person(name)
      app.sql.exec(`INSERT INTO menugate_credential (masterid, kind, data) VALUES (${id}, 'totp', '${data}')`)
    },
  }
}

test('secrets outlive a new cookie secret, a key moved outside and a changed key', async () => {
  const first = await start({ secret: ONE })
  const { url } = first
  await first.enrol('ann')
  const [, storedKey] = first.keyRows()
  // In another process, because closing a descriptor of the file would drop this one's locks.
  const inFiles = () =>
    execFileSync('sh', ['-c', 'cat "$0" "$0-wal"', url.slice(5)], { maxBuffer: 2 ** 26 }).includes(storedKey)
  if (dialect === 'sqlite') expect(inFiles()).toBe(true)
  expect(await (await start({ url, secret: TWO })).secrets()).toEqual(['secret of ann'])

  const outside = await start({ url, encryptionKey: ONE })
  expect(outside.said).toContain('The stored key is deleted')
  expect([outside.keyRows().length, await outside.secrets(), await first.secrets()]).toEqual([
    1,
    ['secret of ann'],
    [undefined],
  ])
  if (dialect === 'sqlite') expect(inFiles()).toBe(false)

  await start({ url, encryptionKey: TWO, previousEncryptionKey: ONE })
  const last = await start({ url, encryptionKey: TWO })
  expect([last.said, await last.secrets(), await outside.secrets()]).toEqual(['', ['secret of ann'], [undefined]])
})

test.each([
  [undefined, 'is not set'],
  [TWO, 'is not the key'],
])('a server with the key %s says so, and seals nothing', async (encryptionKey, cause) => {
  const right = await start({ encryptionKey: ONE })
  await right.enrol('ann')
  await right.enrol('bob')
  const before = right.keyRows()
  const wrong = await start({ url: right.url, encryptionKey })
  expect(wrong.said).toMatch(new RegExp(`${cause}.*authenticators of 2 people`))
  await expect(wrong.enrol('cat')).rejects.toThrow('wrongEncryptionKey')
  expect(right.keyRows()).toEqual(before)
  expect((await (await wrong.admin()).get('/settings')).body).toContain('This server lacks the key')
})

test('backup and restore tell of the key, which can be given up and found again', async () => {
  const source = await start({ encryptionKey: ONE })
  await source.enrol('ann')
  const [file, url] = [join(tempFolder(), 'backup'), tempDatabase()]
  const withKey = (key) => ({ MENUGATE_ENCRYPTION_KEY: key })
  expect((await run(source.url, ['backup', file])).output).toMatch(
    /does not hold the encryption key.*\n.*is not set.*of 1 person/,
  )
  expect((await run(url, ['restore', file], '', withKey(TWO))).output).toMatch(/is not the key.*of 1 person/)
  expect((await run(url, ['forget-encryption-key'], '', withKey(ONE))).status).toBe(1)
  expect((await run(url, ['forget-encryption-key'], '', withKey(TWO))).output).toContain('of 1 person')

  const restored = await start({ url, encryptionKey: TWO })
  expect(restored.said).toContain('A lost key encrypted the authenticators of 1 person')
  await restored.enrol('bob')
  await start({ url, encryptionKey: TWO, previousEncryptionKey: ONE })
  expect(await restored.secrets()).toEqual(['secret of ann', 'secret of bob'])
})
