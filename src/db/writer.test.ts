import { setTimeout as sleep } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { limits } from '../common/limits.js'
import { PASSWORD, startApp } from '../test-support/app.js'
import { changeLimits } from '../test-support/limits.js'

/** Holds the write lock from a second server, until the function that it gives is called. */
async function startLongChange(site) {
  const { db } = await startApp({ url: site.url })
  return new Promise((started) => {
    const done = db.transaction(() => new Promise((end) => started(() => end(undefined) ?? done)))
  })
}

test('during another server’s long change, saves and more sign-ins than a flood may have wait, and then succeed', async () => {
  changeLimits({ lockWaitMs: 200, waitingSignIns: 2 })
  const site = await startApp()
  const admin = await site.admin()
  const visitor = site.visitor()
  const form = { _csrf: await visitor.token() }
  const finish = await startLongChange(site)

  const save = admin.post('/groups/new', { groupname: 'Late' })
  await expect.poll(site.db.isHeldUp, { timeout: 30_000 }).toBe(true)
  const signIns = [1, 2, 3, 4].map((n) =>
    site.visitor(`127.0.1.${n}`, new Map(visitor.jar)).signIn('root', PASSWORD, form),
  )
  await sleep(limits.lockWaitMs * 3)
  await finish()
  expect((await Promise.all([save, ...signIns])).map(({ statusCode }) => statusCode)).toEqual([303, 303, 303, 303, 303])
})

test('the wait for a long change ends too', async () => {
  changeLimits({ lockWaitMs: 100, longChangeWaitMs: 300 })
  const site = await startApp()
  const admin = await site.admin()
  const finish = await startLongChange(site)
  expect((await admin.post('/groups/new', { groupname: 'Late' })).statusCode).toBe(503)
  await finish()
  expect((await admin.post('/groups/new', { groupname: 'Late' })).statusCode).toBe(303)
})
