import { execFileSync } from 'node:child_process'
import { statSync } from 'node:fs'
import { expect, test } from 'vitest'
import { startApp } from '../test-support/app.js'
import { startServer } from '../test-support/processes.js'
import { findProgram } from '../test-support/programs.js'

const prlimit = findProgram('prlimit')

test.skipIf(!prlimit)(
  'when the file cannot grow, saves and sign-ins get 503; with room again it recovers',
  async () => {
    const site = await startApp()
    const root = await site.admin()
    const server = await startServer(site.url)
    const limitTo = (bytes) => execFileSync(prlimit, [`--pid=${server.child.pid}`, `--fsize=${bytes}:`])
    const save = async () => (await server.visitor(root).post('/staff/new', { name: 'ann', group: 1 })).statusCode
    const before = site.snapshot()

    limitTo(statSync(`${site.url.slice('file:'.length)}-wal`).size)
    expect([await save(), await save(), (await server.visitor().signIn('root')).statusCode]).toEqual([503, 503, 503])
    expect(site.snapshot()).toEqual(before)
    limitTo('unlimited')
    expect(await save()).toBe(303)
  },
)
