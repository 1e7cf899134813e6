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
const ask = (client, url) => client.get('/gate/nginx', { 'x-original-url': url, 'x-original-method': 'GET' })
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
  expect((await ask(zhang, ORDERS)).statusCode).toBe(503)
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
