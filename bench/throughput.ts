import { setTimeout as sleep } from 'node:timers/promises'
import { actionsOf, groupOf } from './company.js'
import type { Installation } from './installation.js'
import { type Call, load, median } from './load.js'
import { serveScript } from './processes.js'
import { heading, row } from './report.js'

const ROUNDS = 3

export async function measureThroughput(site: Installation, port: number, seconds: number): Promise<void> {
  const { size, people, url } = site
  const [bare, host, casbin] = [
    await serveScript('bare'),
    await serveScript('host', url),
    await serveScript('casbin', url, JSON.stringify(size)),
  ]
  const rate = (at: number, calls: Call[]) => async () =>
    (await load(at, calls, { connections: 32, seconds })).perSecond
  const ownActions = (index: number) => actionsOf(size, groupOf(size, index))

  const home = people.map(({ headers, index }) => ({
    path: '/',
    headers,
    status: 200,
    expect: `"/pages/${ownActions(index).at(-1)}"`,
  }))
  const orders = people.map(({ headers, name }) => ({ path: '/orders', headers, status: 200, expect: `"${name}"` }))
  const gate = people.flatMap(({ headers, name, index }) => {
    const page = ownActions(index).find((action) => action < size.rules)
    const asked = {
      ...headers,
      'x-original-method': 'GET',
      'x-original-url': `https://erp.example.com/pages/${page}/7?tab=1`,
    }
    return page === undefined
      ? []
      : [{ path: '/gate/nginx', headers: asked, status: 200, expect: `remote-user: ${name}\r` }]
  })
  const casbinOrders: Call[] = []
  for (const call of orders) {
    const response = await fetch(`http://127.0.0.1:${casbin.port}/login/${JSON.parse(call.expect)}`)
    await response.text()
    casbinOrders.push({ ...call, headers: { cookie: response.headers.getSetCookie()[0]?.split(';')[0] ?? '' } })
  }
  const withAnyAnswer = (calls: Call[], path: string, expect: string) =>
    calls.map((call) => ({ ...call, path, expect }))
  const barePage = rate(bare.port, withAnyAnswer(home, '/', '"/pages/59"'))
  const bareRoute = rate(bare.port, withAnyAnswer(orders, '/orders', 'anybody'))

  heading('Requests a second', 'Menugate', 'Compared with', 'Its figure', 'Ratio', 'Must reach')
  await compare('Home page', rate(port, home), 'bare Fastify and Eta', barePage, 0.2)
  await compare('Guarded host route', rate(host.port, orders), 'bare Fastify', bareRoute, 0.2)
  await compare('Gateway check', rate(port, gate), 'bare Fastify', bareRoute, 0.2)
  await compare(
    'Guarded host route',
    rate(host.port, orders),
    'session and node-casbin',
    rate(casbin.port, casbinOrders),
    50,
  )
  await compare(
    'Home page, 10 changes a second',
    () => whileChanging(site, rate(port, home)),
    'no changes',
    rate(port, home),
    0.5,
  )
  await Promise.all([bare, host, casbin].map(({ stop }) => stop()))
}

/** In turns, after a round to warm up, so that a slow spell of the machine falls on both. */
async function compare(
  work: string,
  ours: () => Promise<number>,
  other: string,
  theirs: () => Promise<number>,
  target: number,
) {
  const rounds: [number, number][] = []
  for (let round = 0; round <= ROUNDS; round++) rounds.push([await ours(), await theirs()])
  const [own, compared] = [0, 1].map((side) => median(rounds.slice(1).map((figures) => figures[side] ?? 0))) as [
    number,
    number,
  ]
  row(work, own, other, compared, own / compared, target)
}

/** From another process, by turns a grant and a membership of somebody who is signed in. */
async function whileChanging({ db, people }: Installation, work: () => Promise<number>): Promise<number> {
  const { id: spare } = await db.read.groupManager.findFirstOrThrow({ orderBy: { id: 'desc' } })
  let isDone = false
  const start = performance.now()
  const changing = (async () => {
    for (let step = 0; !isDone || step % 4 > 0; step++) {
      const masterId = people[(step >> 2) % (people.length - 1)]?.id ?? 0
      await db.transaction(async (tx) => {
        const { groupId } = await tx.masterGroup.findFirstOrThrow({ where: { masterId, groupId: { not: spare } } })
        const [grant, membership] = [
          { groupId, actionKey: 'menugate.staff.edit' },
          { masterId, groupId: spare },
        ]
        if (step % 4 === 0) await tx.actionGroup.create({ data: grant })
        if (step % 4 === 1) await tx.masterGroup.create({ data: membership })
        if (step % 4 === 2) await tx.actionGroup.deleteMany({ where: grant })
        if (step % 4 === 3) await tx.masterGroup.deleteMany({ where: membership })
      })
      await sleep(Math.max(0, start + (step + 1) * 100 - performance.now()))
    }
  })()
  const result = await work()
  isDone = true
  await changing
  return result
}
