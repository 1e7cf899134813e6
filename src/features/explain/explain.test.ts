import { expect, test } from 'vitest'
import { expectRefused, startApp } from '../../test-support/app.js'
import { run } from '../../test-support/command.js'
import { importFiles } from '../../test-support/transfer.js'
import { loadSampleCompany } from '../../testing.js'

async function sample() {
  const site = await startApp({ timeZone: 'UTC' })
  const admin = await site.admin()
  await loadSampleCompany(site.app)
  const textOf = ({ body }) =>
    /<main.*<\/main>/s
      .exec(body)[0]
      .replace(/<[^>]+>/g, ' ')
      .replace(/\s+/g, ' ')
  return {
    site,
    admin,
    textOf,
    read: async (path) => textOf(await admin.get(path)),
    staff: (name) => `/staff/${site.one('SELECT id FROM master WHERE name = ?', name)}`,
    group: (name) => `/groups/${site.one('SELECT groupid FROM groupmanager WHERE groupname = ?', name)}`,
    action: (key) => `/actions/${site.one('SELECT actionid FROM action WHERE action = ?', key)}`,
  }
}

test('pages and the command say who can do what, and why', async () => {
  const { site, admin, read, staff, group, action } = await sample()
  await admin.post(`${group('Managers')}/members`, { names: 'ben', expires: '2090-01-01' })
  expect(await read(`${staff('ben')}/access?q=orders.view`)).toMatch(
    /Sales team System .* System .* Managers · until Jan 1, 2090, 23:59 System .* root /,
  )
  expect(await read(`${staff('ben')}/access?show=lacking`)).toMatch(
    /stock.adjust Not held These would give it: Warehouse crew/,
  )
  expect((await run(site.url, ['check', 'ben', 'orders.refund'])).output).toMatch(
    /Managers\n {2}Managers: granted by the system at .*; added by root at .*, until 2090-01-02T00/,
  )
  expect((await run(site.url, ['check', 'ben', 'stock.adjust'])).output).toContain('\n  Warehouse crew would give it\n')

  await admin.post(`${staff('jack')}/disable`)
  expect(await read(action('suppliers.edit'))).toMatch(
    /hugo .* Buyers iris .* Buyers root Super administrators 5 results/,
  )
  const compared = await read(`${staff('amy')}/compare?with=carla&only=on`)
  expect([compared, compared.includes('quotes.view')]).toEqual([
    expect.stringContaining('orders.refund Managers Not held'),
    false,
  ])
  expect((await admin.get(`${staff('amy')}/compare?with=nobody`)).statusCode).toBe(422)

  const menu = 'Purchasing Purchase orders Suppliers Warehouse Stock Personnel Leave'
  for (const path of [staff('hugo'), group('Buyers')]) {
    const page = await expectRefused(site, 200, () => admin.get(`${path}/menu`))
    expect(await read(`${path}/menu`)).toContain(menu)
    expect(page.body.split('menu-preview')[1]).not.toContain('<a ')
  }
})

test('before a removal, the page counts what people keep through other groups', async () => {
  const { site, admin, read, textOf, staff, group, action } = await sample()
  const deleting = await read(`${group('Administrators')}/delete`)
  expect([deleting, deleting.includes('Robin')]).toEqual([
    expect.stringMatching(/1 person loses something. 1 person keeps everything.* \(nora\) Loses leave.view/),
    false,
  ])
  const remove = staff('amy').split('/').at(-1)
  const review = await expectRefused(site, 200, () =>
    admin.post(`${group('Sales team')}/members`, { remove, mode: 'review' }),
  )
  expect(textOf(review)).toContain('(amy) Loses customers.view, quotes.view, stock.view Remove')
  expect(await read(staff('amy'))).toContain('they lose 3 actions: customers.view, quotes.view, stock.view')
  expect(await read(`${action('payments.create')}/delete`)).toMatch(
    /payments.approve \+ payments.create apart.* 7 people lose it.*\(uma\)/,
  )
})

test('each thing that needs attention links to a page that lists it', async () => {
  const { admin, read } = await sample()
  const section = /Needs attention.*?<\/section>/s.exec((await admin.get('/')).body)[0]
  const paths = [...section.matchAll(/href="([^"]+)"/g)].map((match) => match[1])
  const names = {
    '/requests': 'carla',
    '/reviews': 'Yearly access review',
    '/conflicts': 'rita',
    '/staff?status=adminNoSecondStep': 'root',
    '/staff?status=ending': 'finn',
    '/staff?status=dormant': 'omar',
    '/staff?status=noGroup': 'zoe',
    '/staff?status=noPassword': 'amy',
    '/groups?status=empty': 'Auditors',
  }
  expect(paths).toEqual(Object.keys(names))
  const counts = {
    '/reviews': '15 for you',
    '/staff?status=adminNoSecondStep': '4 results',
    '/staff?status=noPassword': '26 results',
  }
  for (const path of paths)
    expect(await read(path), path).toMatch(new RegExp(`${names[path]}.* ${counts[path] ?? '1 result'}`))
})

test('the matrix stays one small window on 400 groups and 10,000 actions', async () => {
  const site = await startApp()
  const admin = await site.admin()
  const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n')
  await importFiles(site, {
    actions: `action,actioncolumnname\n${lines(10_000, (index) => `a${index},Section ${Math.floor(index / 500)}`)}`,
    groups: `groupname\n${lines(400, (index) => `g${index}`)}`,
    grants: `groupname,action\n${lines(10_000, (index) => `g${index % 400},a${index}`)}`,
  })
  const shape = async (query) => {
    const { body } = await admin.get(`/groups/matrix?${query}`)
    return [/scope="row"/g, /scope="col"><a/g, /class="held"/g].map((pattern) => body.match(pattern)?.length ?? 0)
  }
  expect(await shape('page=50&across=16')).toEqual([100, 25, 0])
  expect(await shape('q=a999&compact=on')).toEqual([11, 11, 11])
  expect(await shape('groups=g399&compact=on')).toEqual([25, 1, 25])
})
