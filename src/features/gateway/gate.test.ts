import { connect } from 'node:net'
import { text } from 'node:stream/consumers'
import websocket from '@fastify/websocket'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { createdId, expectRefused, hidden, PASSWORD, startApp } from '../../test-support/app.js'
import { exportFiles, faultsOf, importFiles } from '../../test-support/transfer.js'

async function gated(options = { publicUrl: 'https://office.example.com', cookieDomain: 'example.com' }) {
  const site = await startApp(options)
  const admin = await site.admin()
  site.addActions('orders.view')
  await importFiles(site, {
    rules: 'host,path,action\nerp.example.com,/orders/*,orders.view\nerp.example.com,/open,public',
  })
  return { site, admin }
}
const ask = (client, url, method = 'GET', headers = {}) =>
  client.get('/gate/nginx', { 'x-original-url': url, 'x-original-method': method, ...headers })
function askForward(client, url, method = 'GET', headers = {}) {
  const [, proto, host, uri] = /^(.*?):\/\/([^/]*)(.*)/s.exec(url)
  const parts = Object.entries({ proto, host, uri, method }).map(([name, value]) => [`x-forwarded-${name}`, value])
  return client.get('/gate/forward', { ...Object.fromEntries(parts), ...headers })
}
const statuses = async (...request) => [(await ask(...request)).statusCode, (await askForward(...request)).statusCode]
const ORDERS = 'https://erp.example.com/orders'

test('both endpoints answer, and always send every identity header', async () => {
  const { site } = await gated()
  const [zhang, bob, visitor] = [await site.person('张伟', 'orders.view'), await site.person('bob'), site.visitor()]
  const forward = (client, uri, host = 'erp.example.com') =>
    client.get('/gate/forward', {
      'x-forwarded-proto': 'https',
      'x-forwarded-host': host,
      'x-forwarded-uri': uri,
      'x-forwarded-method': 'GET',
    })
  const answers = await Promise.all(
    [zhang, bob, visitor].flatMap((client) => [ask(client, ORDERS), forward(client, '/orders')]),
  )
  expect(answers.map(({ statusCode }) => statusCode)).toEqual([200, 200, 403, 403, 401, 302])
  const name = encodeURIComponent('张伟')
  expect(answers[0].headers).toMatchObject({
    'remote-user': name,
    'remote-name': name,
    'remote-groups': `Actions%20of%20${name}`,
  })
  expect(answers[4].headers.location).toBe(`https://office.example.com/login?next=${encodeURIComponent(ORDERS)}`)
  expect((await forward(visitor, '/open')).headers).toMatchObject({
    'remote-user': '',
    'remote-name': '',
    'remote-groups': '',
  })
  for (const refused of [forward(visitor, '/orders', 'erp.example.com/open?'), zhang.get('/gate/nginx')])
    expect((await refused).statusCode).toBe(403)

  site.sql.exec("UPDATE menugate_rule SET action = 'gone'")
  expect([(await ask(zhang, ORDERS)).statusCode, (await forward(visitor, '/open')).statusCode]).toEqual([403, 302])
  site.sql.exec('ALTER TABLE menugate_revision RENAME TO gone')
  const failure = await ask(zhang, ORDERS)
  expect(failure.statusCode).toBe(503)
  const protections = [...answers, failure].map(({ headers }) => headers['x-content-type-options'])
  expect(protections).toEqual([undefined, undefined, ...Array(5).fill('nosniff')])
})

test('a signed-out script gets 401, and a page is sent to sign in, with or without Sec-Fetch headers', async () => {
  const { site } = await gated()
  const visitor = site.visitor()
  const lan = { 'user-agent': 'Mozilla/5.0', accept: '*/*' }
  const page = { ...lan, accept: 'text/html,*/*;q=0.8' }
  const location = `https://office.example.com/login?next=${encodeURIComponent(ORDERS)}`
  for (const [method, headers] of [
    ['GET', lan],
    ['POST', lan],
    ['DELETE', {}],
    ['GET', { accept: 'application/json' }],
    ['GET', { 'sec-fetch-dest': 'empty' }],
    ['GET', { 'sec-websocket-version': '13' }],
    ['GET', { ...page, 'x-requested-with': 'XMLHttpRequest' }],
    ['POST', { ...page, 'sec-fetch-dest': 'empty', 'sec-fetch-mode': 'cors' }],
  ])
    for (const send of [ask, askForward]) {
      const answer = await send(visitor, ORDERS, method, headers)
      // An nginx that redirects every 401 still needs the address.
      expect([answer.statusCode, answer.headers.location], JSON.stringify(headers)).toEqual([401, location])
      expect(answer.json()).toMatchObject({
        statusCode: 401,
        error: 'Unauthorized',
        code: 'signedOut',
        message: 'Sign in first.',
      })
    }
  for (const [method, headers] of [
    ['GET', page],
    ['POST', { ...page, origin: 'https://erp.example.com' }],
    ['GET', { ...lan, 'sec-fetch-mode': 'navigate', 'sec-fetch-dest': 'empty' }],
    ['GET', { 'user-agent': 'curl/8', accept: '*/*' }],
  ]) {
    expect(await statuses(visitor, ORDERS, method, headers), JSON.stringify(headers)).toEqual([401, 302])
    expect((await ask(visitor, ORDERS, method, headers)).body).toBe('')
  }

  const bob = await site.person('bob')
  expect((await askForward(bob, ORDERS, 'POST', lan)).json()).toMatchObject({ statusCode: 403, code: 'missingAction' })
})

test("a websocket's ws and wss stand for http and https", async () => {
  const { site, admin } = await gated()
  await importFiles(site, { rules: 'host,path,action\nerp.example.com:443,/live,public' })
  const [ann, bob] = [await site.person('ann', 'orders.view'), await site.person('bob')]
  expect(await statuses(ann, 'wss://erp.example.com/orders')).toEqual([200, 200])
  expect(await statuses(ann, 'ws://erp.example.com/orders')).toEqual([200, 200])
  expect(await statuses(bob, 'wss://erp.example.com/orders')).toEqual([403, 403])
  expect(await statuses(bob, 'wss://erp.example.com/live')).toEqual([200, 200])
  expect(await statuses(bob, 'ws://erp.example.com/live')).toEqual([403, 403])
  expect((await admin.get('/rules?url=wss://erp.example.com/live')).body).toContain('Allowed')
})

test.each(['before', 'after'])('with @fastify/websocket %s us, the gate answers an upgrade itself', async (order) => {
  const { site } = await gated({ [order]: (app) => app.register(websocket) })
  await site.app.listen({ host: '127.0.0.1', port: 0 })
  /** Everything that the server sends until it closes the connection. */
  function upgrade({ jar }) {
    const socket = connect(site.app.server.address().port, '127.0.0.1')
    const lines = [
      'GET /gate/forward HTTP/1.1',
      'Host: erp.example.com',
      'Connection: Upgrade',
      'Upgrade: websocket',
      'Sec-WebSocket-Version: 13',
      `Sec-WebSocket-Key: ${Buffer.alloc(16).toString('base64')}`,
      'X-Forwarded-Proto: https',
      'X-Forwarded-Host: erp.example.com',
      'X-Forwarded-Uri: /orders',
      'X-Forwarded-Method: GET',
      `Cookie: ${[...jar].map((pair) => pair.join('=')).join('; ')}`,
    ]
    socket.write(`${lines.join('\r\n')}\r\n\r\n`)
    return text(socket)
  }
  const allowed = await upgrade(await site.person('ann', 'orders.view'))
  expect(allowed).toMatch(/^HTTP\/1.1 200.*remote-user: ann/s)
  expect(allowed).toMatch(/connection: close/i)
  expect(await upgrade(await site.person('bob'))).toMatch(/^HTTP\/1.1 403/)
  expect(await upgrade(site.visitor())).toMatch(/^HTTP\/1.1 401/)
  site.sql.exec('ALTER TABLE menugate_revision RENAME TO gone')
  expect(await upgrade(site.visitor())).toMatch(/^HTTP\/1.1 503/)
})

test('a PREFLIGHT rule decides CORS preflights and nothing else', async () => {
  const { site, admin } = await gated()
  const visitor = site.visitor()
  const origin = { origin: 'https://shop.example.com' }
  const preflight = { ...origin, 'access-control-request-method': 'PUT' }
  const trial = async () => (await admin.get(`/rules?name=root&method=PREFLIGHT&url=${ORDERS}`)).body
  await importFiles(site, { rules: 'host,path,methods,action\nerp.example.com,/*,OPTIONS,public' })
  expect(await statuses(visitor, ORDERS, 'OPTIONS', preflight)).toEqual([401, 401])
  expect(await trial()).toMatch(/Refused.*carries no sign-in/s)

  const rule = { host: 'erp.example.com', path: '/*', action: 'public' }
  await expectRefused(site, 422, () => admin.post('/rules/new', { ...rule, methods: 'GET, preflight' }))
  await admin.post('/rules/new', { ...rule, methods: 'preflight' })
  expect(await statuses(visitor, ORDERS, 'OPTIONS', preflight)).toEqual([200, 200])
  expect(await trial()).toMatch(/Allowed.*PREFLIGHT erp.example.com\/\*/s)
  for (const [method, headers] of [
    ['OPTIONS', origin],
    ['OPTIONS', { 'access-control-request-method': 'PUT' }],
    ['PUT', preflight],
    ['PREFLIGHT', preflight],
  ])
    expect(await statuses(visitor, ORDERS, method, headers), method).toEqual([401, 401])
  expect(await statuses(visitor, `${ORDERS}/../a`, 'OPTIONS', preflight)).toEqual([403, 403])

  await importFiles(site, { rules: 'host,path,methods,action\nerp.example.com,/orders/old/*,预检,signed-in' })
  for (const path of ['old', 'OLD/1'])
    expect(await statuses(visitor, `${ORDERS}/${path}`, 'OPTIONS', preflight)).toEqual([401, 401])
  expect((await exportFiles(site))['rules.csv']).toContain('erp.example.com,/orders/old/*,PREFLIGHT,signed-in')
})

test('the list of groups is passed whole or not at all', async () => {
  const { site, admin } = await gated()
  const ann = await site.person('ann', 'orders.view')
  const join = (from, count) => {
    const names = Array.from(
      { length: count },
      (_, index) => `${'组'.repeat(99)}${String.fromCodePoint(0x4e00 + from + index)}`,
    )
    return importFiles(site, {
      groups: ['groupname', ...names].join('\n'),
      members: ['name,groupname', ...names.map((name) => `ann,${name}`)].join('\n'),
    })
  }
  await join(0, 66)
  expect((await ask(ann, ORDERS)).headers['remote-groups'].split(',')).toHaveLength(67)

  await join(66, 1)
  expect(await statuses(ann, ORDERS)).toEqual([403, 403])
  for (const page of [await ask(ann, ORDERS), await admin.get(`/rules?name=ann&url=${ORDERS}`)])
    expect(page.body).toContain('more than 60000 bytes')
  const open = await ask(ann, 'https://erp.example.com/open')
  expect([open.statusCode, open.headers['remote-user'], open.headers['remote-groups']]).toEqual([200, '', ''])
})

test('headers that cannot be read are a refusal, never a failure', async () => {
  const { site } = await gated({})
  const visitor = site.visitor()
  for (const host of ['erp.example.com:99999', 'erp.example.com:65536', 'erp.example.com:', '[::', '1.2.3.4.5', 'xn--'])
    for (const path of ['/orders', '/open'])
      expect(await statuses(visitor, `https://${host}${path}`), host).toEqual([403, 403])

  const junk = fc.string({ unit: fc.constantFrom(...'.:/\\@%#?[], \t09a\xe4\xff'), maxLength: 6 })
  const near = (text) =>
    fc.oneof(
      { weight: 3, arbitrary: fc.constant(text) },
      junk.map((end) => text + end),
    )
  const parts = [near('https'), near('erp.example.com'), fc.nat(99_999), near('/orders/'), near('GET')]
  const property = fc.asyncProperty(...parts, async (scheme, host, port, path, method) => {
    for (const status of await statuses(visitor, `${scheme}://${host}:${port}${path}`, method))
      expect([302, 401, 403]).toContain(status)
  })
  await fc.assert(property, { seed: 20261218, numRuns: 100 })
})

test('sign-in returns only to a host that a rule names', async () => {
  const { site } = await gated()
  const after = async (next) => (await site.visitor().signIn('root', PASSWORD, { next })).headers.location
  expect(await after(`${ORDERS}?q=中`)).toBe(`${ORDERS}?q=%E4%B8%AD`)
  for (const next of [
    'https://evil.test/',
    'https://erp.example.com@evil.test/',
    'https://evil.test\\@erp.example.com/',
    'https://erp.example.com.evil.test/',
    'javascript://erp.example.com/%0aalert(1)',
  ])
    expect(await after(next), next).toBe('/')
})

test('a cookie that cannot arrive, and a gated sign-in page, are explained and do not loop', async () => {
  const back = (client, url = ORDERS) => client.get(`/login?next=${encodeURIComponent(url)}`)
  const apart = await gated({ publicUrl: 'https://office.example.com' })
  for (const page of [await back(apart.admin), await apart.admin.get('/rules')])
    expect(page.body).toMatch(/cannot reach erp.example.com.*MENUGATE_COOKIE_DOMAIN/)

  const { site, admin } = await gated()
  expect((await admin.get('/rules')).body).not.toContain('cannot reach')
  expect((await back(admin, 'http://erp.example.com/orders')).body).toContain('only over HTTPS')
  expect((await back(admin)).headers.location).toBe(ORDERS)
  expect((await back(admin)).body).toContain('did not see your sign-in')

  await admin.post('/rules/new', { host: 'office.example.com', path: '/*', action: 'signed-in' })
  const page = await ask(site.visitor(), 'https://office.example.com/login?next=x')
  expect([page.statusCode, page.body]).toEqual([403, expect.stringContaining('itself behind the gate')])
})

test('rules are checked, audited, tested, and keep their action from deletion', async () => {
  const { site, admin } = await gated()
  const rule = {
    host: 'ERP.example.com',
    path: '/%E8%AE%A2%E5%8D%95/*',
    methods: 'post, get head',
    action: 'orders.view',
  }
  const id = createdId(await admin.post('/rules/new', rule))
  expect((await exportFiles(site))['rules.csv']).toContain('erp.example.com,/订单/*,"GET,POST",orders.view')
  for (const wrong of [
    {},
    { host: 'https://erp' },
    { path: '/a*' },
    { path: '/a/../b' },
    { path: '/a?b' },
    { methods: 'FETCH' },
    { path: '/b', action: 'nope' },
  ])
    await expectRefused(site, 422, () => admin.post('/rules/new', { ...rule, ...wrong }))

  const version = hidden(await admin.get(`/rules/${id}`), 'version')
  await admin.post(`/rules/${id}`, { ...rule, version, methods: '' })
  await expectRefused(site, 409, () => admin.post(`/rules/${id}`, { ...rule, version }))
  const actionId = site.one("SELECT actionid FROM action WHERE action = 'orders.view'")
  expect((await expectRefused(site, 409, () => admin.post(`/actions/${actionId}/delete`))).body).toContain(
    'erp.example.com/orders/*',
  )

  await site.person('ann', 'orders.view')
  await site.person('bob')
  const trial = async (name) =>
    (await admin.get(`/rules?name=${name}&method=GET&url=erp.example.com/orders/7%23https://top`)).body
  expect(await trial('ann')).toMatch(/Allowed.*erp.example.com\/orders\/\*.*Actions of ann/s)
  expect(await trial('bob')).toContain('bob does not hold orders.view')
  expect(await trial('')).toContain('Sent to sign in')

  expect(await faultsOf(site, { rules: 'host,path,action\na.test,/,nope\na.test,/b,' })).toEqual([
    'rules:2:action unknownRecord',
    'rules:3:action required',
  ])
  await importFiles(site, { rules: 'host,path,methods,action\nerp.example.com,/open,*,signed-in' }, { prune: true })
  expect(site.all('SELECT action FROM menugate_rule')).toEqual(['signed-in'])
  expect(site.all("SELECT substr(kind, 6, 1) FROM menugate_audit WHERE kind LIKE 'rule.%' ORDER BY id").join('')).toBe(
    'cccuudd',
  )
})
