import { parse } from 'csv-parse/sync'
import { expect, test } from 'vitest'
import { expectRefused, PASSWORD, startApp } from '../../test-support/app.js'
import { confirm, faultsOf, importFiles, preview } from '../../test-support/transfer.js'

const company = {
  'actions.csv': 'action,url\nlow,/low\nhigh,',
  'groups.csv': 'groupname\nLow\nHigh',
  'grants.csv': 'groupname,action\nLow,low\nHigh,high\nHigh,low',
  'staff.csv': 'name,dept,groups,shoe size\nann,Sales,Low,38\nbob,<b>IT,Low;High,44',
}
const rowsOf = (response) => parse(response.body, { bom: true, columns: true })

test('preview, confirm, and the links for the new staff', async () => {
  const site = await startApp()
  const admin = await site.admin()
  const page = await expectRefused(site, 200, () => preview(admin, company))
  expect(page.body).toMatch(/left out: shoe size.*3 people gain access, and 0 people lose.*&lt;b&gt;IT/s)
  const done = await confirm(admin, page)
  expect(site.all("SELECT viewmode FROM action WHERE action IN ('low', 'high') ORDER BY sortorder")).toEqual([0, 1])
  expect(site.all("SELECT DISTINCT kind FROM menugate_audit WHERE actorname = 'root' ORDER BY kind")).toEqual([
    'action.created',
    'column.created',
    'grants.changed',
    'group.created',
    'import.applied',
    'master.created',
    'membership.added',
    'signin.succeeded',
  ])
  await expectRefused(site, 409, () => confirm(admin, page))
  expect((await preview(admin, company)).body).toContain('nothing to import')

  const ids = Object.fromEntries(new URL(done.headers.location, 'http://x').searchParams)
  const clerk = await site.person('clerk', 'menugate.staff.edit', 'low')
  expect(rowsOf(await clerk.post('/staff/links', ids)).map(({ name }) => name)).toEqual(['ann'])
  const links = rowsOf(await admin.post('/staff/links', ids))
  expect(links.map(({ name }) => name)).toEqual(['ann', 'bob'])
  const token = new URL(links[1].link).searchParams.get('token')
  await site.visitor().post('/password', { token, password: PASSWORD })
  expect((await site.visitor().signIn('bob')).statusCode).toBe(303)
})

test('an absent column changes nothing, and an empty cell clears', async () => {
  const site = await startApp()
  await importFiles(site, { ...company, 'more.csv': 'name,disabled\nbob,yes' })
  const before = site.snapshot()
  await importFiles(site, company)
  await importFiles(site, { 'staff.csv': 'name,disabled\nBOB,' }, { prune: true })
  expect(site.snapshot()).toEqual(before)
  await importFiles(site, { 'staff.csv': 'name,dept\nann,' })
  expect(site.all('SELECT dept FROM master ORDER BY name')).toEqual([null, '<b>IT'])
})

test('a confirmation is refused if the changes or their effects have moved', async () => {
  const site = await startApp()
  const admin = await site.admin()
  await importFiles(site, company)
  const page = await preview(admin, { 'grants.csv': 'groupname,action\nLow,high' })
  await importFiles(site, { 'staff.csv': 'name,groups\ncat,Low' })
  const again = await expectRefused(site, 409, () => confirm(admin, page))
  expect(again.body).toMatch(/changed after your preview.*2 people gain/s)
  await admin.post('/groups/new', { groupname: 'Unrelated' })
  expect((await confirm(admin, again)).statusCode).toBe(303)
})

test('an import is no way round the rules', async () => {
  const site = await startApp()
  await site.admin()
  await importFiles(site, company)
  const edits = ['staff', 'groups', 'grants', 'members', 'actions'].map((name) => `menugate.${name}.edit`)
  const editor = await site.person('editor', 'menugate.data.import', 'low', ...edits)
  for (const [name, content] of [
    ['grants', 'groupname,action\nLow,high'],
    ['members', 'name,groupname\neditor,High'],
    ['members', 'name,groupname\neditor,超级管理员'],
    ['members', 'name,groupname\nroot,Low'],
    ['staff', 'name,groups\nnew,High'],
    ['staff', 'name,email\nbob,mine@example.com'],
    ['staff', 'name,disabled\nroot,yes'],
    ['groups', 'groupname,groupinfo\nHigh,mine'],
    ['actions', 'action,url\nhigh,/mine'],
  ]) {
    await expectRefused(site, 403, () => preview(editor, { [name]: content }))
  }
  await expectRefused(site, 403, () => preview(editor, { grants: 'groupname,action\nLow,low' }, { prune: 'on' }))
  expect(await faultsOf(site, { actions: 'action,url\nmenugate.new,\nmenugate.staff.view,/x' })).toEqual([
    'actions:2:action reservedKey',
    'actions:3:url fixed',
  ])

  const viewer = await site.person('viewer', 'menugate.data.import', 'menugate.groups.view')
  for (const files of [{ staff: 'name\nann' }, { groups: 'groupname\nNew' }])
    await expectRefused(site, 403, () => preview(viewer, files))

  const page = await preview(editor, { ...company, 'new.csv': 'name,groupname\neditor,Low' })
  site.sql.exec(`DELETE FROM actiongroup WHERE groupid = ${editor.groupId} AND action = 'low'`)
  await expectRefused(site, 409, () => confirm(editor, page))
})

test('pruning removes what the files leave out, but no person and not the last administrator', async () => {
  const site = await startApp()
  await site.admin()
  await importFiles(site, company)
  const members = 'name,groupname\nbob,High'
  expect(await faultsOf(site, { members }, { prune: true })).toEqual(['lastAdministrator'])
  const files = { members: `${members}\nroot,Super administrators`, grants: 'groupname,action\nHigh,low' }
  expect((await importFiles(site, files, { prune: true })).access.people).toEqual([
    { name: 'ann', gains: [], loses: ['low'] },
    { name: 'bob', gains: [], loses: ['high'] },
  ])
  expect(
    ['master', 'mastergroup', 'actiongroup WHERE groupid <> 1'].map((from) => site.one(`SELECT count(*) FROM ${from}`)),
  ).toEqual([3, 2, 1])
})

test('pages answer during a large import, and each list exports all that is filtered', async () => {
  const site = await startApp()
  const admin = await site.admin()
  await importFiles(site, company)
  const staff = Array.from({ length: 4200 }, (_, index) => `u${index},${index % 2 ? '=odd' : 'even'},High`)
  let isDone = false
  let answered = 0
  const running = importFiles(site, { staff: `name,dept,groups\n${staff.join('\n')}` }).finally(() => {
    isDone = true
  })
  for (; !isDone; answered++) {
    expect((await admin.get('/groups')).statusCode).toBe(200)
    await new Promise(setImmediate)
  }
  await running
  expect(answered).toBeGreaterThan(3)

  const high = site.one("SELECT groupid FROM groupmanager WHERE groupname = 'High'")
  const odd = await admin.get('/staff/export?dept=%3Dodd&page=2')
  expect([odd.body[0], odd.headers['content-disposition']]).toEqual(['\ufeff', 'attachment; filename="staff.csv"'])
  expect(rowsOf(odd)[0]).toMatchObject({ name: 'u1', dept: "'=odd", groups: 'High' })
  for (const [path, count] of [
    ['/staff/export?dept=%3Dodd', 2100],
    [`/groups/${high}/members/export?q=even`, 2100],
    ['/audit/export?kind=master.created', 4203],
    ['/groups/export?q=hi', 1],
    ['/actions/export?q=low', 1],
    ['/sessions/export', 1],
    ['/export/download?table=members', 4204],
  ]) {
    expect(rowsOf(await admin.get(path)), path).toHaveLength(count)
  }
  const workbook = (await admin.get('/export/download')).rawPayload
  expect((await importFiles(site, { workbook })).counts).toContainEqual({
    table: 'staff',
    added: 0,
    changed: 0,
    removed: 0,
    unchanged: 4203,
  })
  expect((await admin.get('/export/download?table=staff')).body).not.toContain('argon2')
})

test("importing the staff list's export, or rules with no methods, widens nothing", async () => {
  const site = await startApp()
  const admin = await site.admin()
  await importFiles(site, {
    groups: 'groupname\nHR\nSales\nEurope\n"Sales, Europe"\nTemps',
    staff: 'name,groups,expires\nann,"HR; Sales, Europe",\nann,Temps,2090-01-01',
    rules: 'host,path,methods,action\na.test,/x,GET,public\na.test,/y,GET,public\na.test,/y,PUT,public',
  })
  expect(site.all('SELECT count(*) FROM mastergroup UNION ALL SELECT count(expires) FROM mastergroup')).toEqual([4, 1])
  const staff = (await admin.get('/staff/export')).body
  site.sql.exec('DELETE FROM mastergroup WHERE expires IS NOT NULL')
  expect((await importFiles(site, { staff, rules: 'host,path,action\na.test,/x,public' })).isEmpty).toBe(true)
  expect(await faultsOf(site, { rules: 'host,path,action\na.test,/y,public' })).toEqual(['rules:2:methods required'])
  expect((await admin.get('/audit/export?from=0000-01-01')).statusCode).toBe(422)
})

test("another system's ordinary group never passes for a renamed group 1", async () => {
  const site = await startApp()
  await (await site.admin()).post('/groups/1', { groupname: 'Administrators' })
  const members = 'name,groupname\nann,Administrators'
  const staff = 'name\nann'
  expect(
    await faultsOf(site, {
      groupmanager: 'groupid,groupname\n7,Administrators',
      master: 'id,name\n1,ann',
      mastergroup: 'masterid,groupid\n1,7',
    }),
  ).toEqual(['groupmanager:2:groupname superNameClash', 'mastergroup:2:groupname superNameClash'])
  expect(await faultsOf(site, { groups: 'groupname\nAdministrators', staff, members })).toEqual([
    'members:2:groupname superNameClash',
  ])
  await importFiles(site, { staff, members })
  expect(site.all('SELECT groupid FROM mastergroup')).toEqual([1, 1])
})

test('the preview says outright that a row with a past end removes a membership', async () => {
  const site = await startApp()
  await importFiles(site, company)
  const page = await preview(await site.admin(), {
    members: 'name,groupname,expires\nann,High,2020-01-01\nann,Low,2020-01-01',
  })
  expect(page.body).toContain('they remove a membership that exists now, even without pruning: 3<')
})

test('the items of a list count against the limit of rows', async () => {
  const staff = `name,groups\n${`ann,${'g;'.repeat(25_000)}\n`.repeat(41)}`
  expect(await faultsOf(await startApp(), { staff })).toEqual(['staff tooManyRows'])
})

test("another system's hash is no password: the person is listed as such and gets a link", async () => {
  const site = await startApp()
  const admin = await site.admin()
  site.sql.exec("INSERT INTO master (id, name, password) VALUES (9, 'ann', 'e10adc39'), (10, 'bob', '$ARGON2')")
  expect(rowsOf(await admin.get('/staff/export?status=active')).map(({ name }) => name)).toEqual(['root'])
  expect((await admin.get('/staff/9')).body).toContain('No password')
  expect(rowsOf(await admin.post('/staff/links', { first: 1, last: 10 })).map(({ name }) => name)).toEqual([
    'ann',
    'bob',
  ])
})

test('the preview folds a long list of mere gains, and leavers are not counted as waiting for a password', async () => {
  const site = await startApp()
  const admin = await site.admin()
  await importFiles(site, company)
  const isOpen = ({ body }) => / open>\s*<summary>[^<]* gains? access/.test(body)
  const rows = Array.from({ length: 25 }, (_, index) => `u${index},Low,${index < 2 ? 'yes' : 'no'}`)
  const staff = ['name,groups,disabled', ...rows].join('\n')
  expect(isOpen(await preview(admin, { 'staff.csv': `${staff}\nann,,yes` }))).toBe(true)
  const page = await preview(admin, { 'staff.csv': staff })
  expect(isOpen(page)).toBe(false)
  const done = await confirm(admin, page)
  expect((await admin.get(done.headers.location)).body).toContain('23 new people have no password yet')
})
