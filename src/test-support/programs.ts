import { once } from 'node:events'
import { existsSync, readdirSync } from 'node:fs'
import { type AddressInfo, createServer } from 'node:net'
import { delimiter, join } from 'node:path'

const DEBIAN_POSTGRESQL = '/usr/lib/postgresql'

/** Says why tests are skipped without it, or fails where MENUGATE_TEST_ALL allows no skip. */
export function findProgram(name: string) {
  const versions = existsSync(DEBIAN_POSTGRESQL)
    ? readdirSync(DEBIAN_POSTGRESQL).sort((a, b) => Number(b) - Number(a))
    : []
  const folders = [
    ...(process.env.PATH ?? '').split(delimiter),
    '/usr/sbin',
    ...versions.map((version) => join(DEBIAN_POSTGRESQL, version, 'bin')),
  ]
  const path = folders.map((folder) => join(folder, name)).find(existsSync)
  if (!path && process.env.MENUGATE_TEST_ALL)
    throw new Error(`${name} is not installed, and MENUGATE_TEST_ALL allows no skip.`)
  if (!path)
    console.warn(`Skipping the tests that need ${name === 'initdb' ? 'PostgreSQL' : name}: ${name} is not installed.`)
  return path
}

export async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1')
  await once(probe, 'listening')
  const { port } = probe.address() as AddressInfo
  await new Promise((resolve) => probe.close(resolve))
  return port
}
