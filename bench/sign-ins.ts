import { setTimeout as sleep } from 'node:timers/promises'
import argon2 from 'argon2'
import { times } from './company.js'
import { type Installation, PASSWORD } from './installation.js'
import { type Call, load } from './load.js'
import { COMMAND, serve } from './processes.js'
import { heading, row } from './report.js'
import { inTurns, type Pace } from './rounds.js'

const AT_ONCE = 4
const ARRIVALS_A_SECOND = 5

/** Against the hash alone, which is slow on purpose. Gives the server's peak memory. */
export async function measureSignIns(site: Installation, pace: Pace): Promise<number> {
  const { port, stop, calls, hash } = await serveSignIns(site)
  const signIns = async (seconds: number) => (await load(port, calls, { connections: AT_ONCE, seconds })).perSecond
  const { first, second, ratio, doubt } = await inTurns(signIns, (seconds) => hashes(hash, seconds), pace)
  heading('A second', 'Menugate', 'Compared with', 'Its figure', 'Ratio', 'Rounds')
  row('Sign-ins', first, 'checking the password alone', second, ratio, doubt)
  return stop()
}

/** People arrive from one address at a steady rate, whether or not those before them have been answered. */
export async function whileSigningIn<T>(site: Installation, name: string, work: () => Promise<T>): Promise<T> {
  const { port, stop, calls } = await serveSignIns(site)
  async function signIn({ path, headers, body, status }: Call) {
    const start = performance.now()
    const response = await fetch(`http://127.0.0.1:${port}${path}`, {
      method: 'POST',
      headers,
      body: new URLSearchParams(body),
      redirect: 'manual',
    })
    await response.arrayBuffer()
    return { isRefused: response.status !== status, seconds: (performance.now() - start) / 1000 }
  }

  let isDone = false
  const working = work().finally(() => {
    isDone = true
  })
  const attempts: ReturnType<typeof signIn>[] = []
  while (!isDone) {
    attempts.push(signIn(calls[attempts.length % calls.length] as Call))
    await sleep(1000 / ARRIVALS_A_SECOND)
  }
  const answers = await Promise.all(attempts)
  await stop()
  heading('Sign-ins during', 'Tried', 'Refused', 'Longest wait, in seconds')
  row(
    name,
    answers.length,
    answers.filter(({ isRefused }) => isRefused).length,
    Math.max(...answers.map(({ seconds }) => seconds)),
  )
  return working
}

/** A server of their own, because each hash takes memory that pages do not. */
async function serveSignIns({ db, url, root, people }: Installation) {
  const hash = (await db.read.master.findUniqueOrThrow({ where: { id: root.id } })).password ?? ''
  const some = people.slice(0, 200)
  await db.transaction((tx) =>
    tx.master.updateMany({ where: { id: { in: some.map(({ id }) => id) } }, data: { password: hash } }),
  )
  const server = await serve([COMMAND, 'serve'], url)
  const page = await fetch(`http://127.0.0.1:${server.port}/login`)
  const cookie = page.headers.getSetCookie()[0]?.split(';')[0] ?? ''
  const _csrf = /name="_csrf" value="([^"]+)/.exec(await page.text())?.[1] ?? ''
  const calls = some.map(({ name }) => ({
    path: '/login',
    headers: { cookie },
    body: `${new URLSearchParams({ _csrf, name, password: PASSWORD })}`,
    status: 303,
    expect: 'menugate_session=',
  }))
  return { ...server, calls, hash }
}

async function hashes(hash: string, seconds: number): Promise<number> {
  const start = performance.now()
  let count = 0
  const keepBusy = async () => {
    for (; performance.now() - start < seconds * 1000; count++) await argon2.verify(hash, PASSWORD)
  }
  await Promise.all(times(AT_ONCE, keepBusy))
  return count / ((performance.now() - start) / 1000)
}
