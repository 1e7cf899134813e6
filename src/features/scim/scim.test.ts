import { Readable } from 'node:stream'
import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { NEW } from '../../access/new-ids.js'
import { operator } from '../../changes/actor.js'
import { commit } from '../../changes/write.js'
import { withDialect } from '../../db/connection.js'
import { expectRefused, startApp } from '../../test-support/app.js'
import { run } from '../../test-support/command.js'
import { startWithGroups } from '../../test-support/intake.js'
import { ENTERPRISE, mapGroup, membersOf, scimClient, USER } from '../../test-support/scim.js'
import { revokeToken } from '../api/tokens.js'
import { backupLines } from '../backup/backup.js'
import { restoreBackup } from '../backup/restore.js'
import { findProvisioned } from './provisioned.js'

const idOf = (site, name) => site.one('SELECT id FROM master WHERE name = ?', name)
const groupId = (site, name) => site.one('SELECT groupid FROM groupmanager WHERE groupname = ?', name)
const change = (site, changes) => commit({ db: site.db, actor: operator }, changes)
const add = (...ids) => ({ op: 'add', path: 'members', value: ids.map((value) => ({ value })) })
const rename = (value) => ({ op: 'replace', path: 'displayName', value })
const setActive = (value) => ({ op: 'replace', path: 'active', value })

async function signedIn(site, name) {
  const id = idOf(site, name)
  const hash = site.one("SELECT password FROM master WHERE name = 'root'")
  await change(site, { passwords: [{ masterId: id, hash, cause: 'reset' }] })
  const browser = site.visitor()
  expect((await browser.signIn(name)).statusCode).toBe(303)
  return browser
}

test('each kind of token opens only its own API, and only a lasting super administrator manages a SCIM one', async () => {
  const site = await startApp()
  const admin = await site.admin()
  const keeper = await site.person('keeper', 'menugate.tokens.edit')
  const standIn = await site.admin('stand-in')
  await change(site, {
    memberships: [{ op: 'redate', groupId: 1, masterId: standIn.id, expiresAt: new Date(Date.now() + 1e8) }],
  })
  const shown = async () => /menugate_[\w-]{43}/.exec((await admin.get('/tokens')).body)[0]
  await admin.post('/tokens', { tokenname: 'page', kind: 'scim' })
  const fromPage = await shown()
  await admin.post('/tokens', { tokenname: 'erp' })
  const readOnly = await shown()
  const fromCommand = (await run(site.url, ['token', 'create', 'command', '--scim'])).output.trim()
  const statuses = (token) =>
    Promise.all(
      ['/scim/v2/Users', '/api/v1/check?name=root&action=a'].map(
        async (path) => (await admin.get(path, { authorization: `Bearer ${token}` })).statusCode,
      ),
    )
  expect(await Promise.all([fromPage, fromCommand, readOnly, ''].map(statuses))).toEqual([
    [200, 401],
    [200, 401],
    [401, 200],
    [401, 401],
  ])

  for (const person of [keeper, standIn]) {
    expect((await person.get('/tokens')).body).not.toMatch(/name="kind"|tokens\/1\/revoke/)
    await expectRefused(site, 403, () => person.post('/tokens', { tokenname: 'mine', kind: 'scim' }))
    await expectRefused(site, 403, () => person.post('/tokens/1/revoke'))
  }
  await admin.post('/tokens/1/revoke')
  const refused = await admin.get('/scim/v2/Users', { authorization: `Bearer ${fromPage}` })
  expect([refused.json().status, refused.headers['www-authenticate']]).toEqual(['401', 'Bearer'])
  expect((await admin.get('/audit')).body).toContain('revoked the SCIM token')
  expect(site.one('SELECT count(*) FROM menugate_scim_refusal')).toBe(0)
})

test('a deactivation ends sign-ins at once, whatever else is wrong with the request', async () => {
  const site = await startApp()
  await site.admin()
  const idp = await scimClient(site)
  const path = `/Users/${await idp.user('ann', { title: 'Buyer' })}`
  for (const [status, deactivate] of [
    [200, () => idp.patch(path, setActive(false))],
    [409, () => idp.send('PUT', path, { userName: 'root', active: false })],
    [400, () => idp.send('PUT', path, { userName: 'ann', 'emails[': 1, 'emails[type].value': 1, Active: 'False' })],
    [400, () => idp.patch(path, { op: 'move' }, { op: 'Replace', value: { title: 'x'.repeat(101), active: false } })],
  ]) {
    await idp.patch(path, setActive(true))
    const ann = await signedIn(site, 'ann')
    const response = await deactivate()
    expect([response.status, (await ann.get('/account')).statusCode]).toEqual([status, 303])
    if (status !== 200) expect(response.body.detail).toContain('deactivated all the same')
    expect(await idp.get(path)).toMatchObject({ userName: 'ann', title: 'Buyer', active: false })
  }

  await change(site, { masters: [{ op: 'update', id: idOf(site, 'ann'), values: { disabled: true } }] })
  expect((await idp.patch(path, setActive(true))).body.active).toBe(true)
  expect((await site.visitor().signIn('ann')).statusCode).toBe(422)
})

test('a provisioned super administrator is deactivated too, unless nobody else could administer', async () => {
  const site = await startApp()
  const admin = await site.admin()
  const idp = await scimClient(site)
  const path = `/Users/${await idp.user('ann')}`
  await change(site, { memberships: [{ op: 'add', groupId: 1, masterId: idOf(site, 'ann') }] })
  const ann = await signedIn(site, 'ann')
  await ann.post(`/staff/${admin.id}/disable`)
  expect((await idp.patch(path, setActive(false))).body.detail).toContain('no super administrator')
  await site.admin()
  expect((await idp.patch(path, setActive(false))).status).toBe(200)
  expect((await ann.get('/account')).statusCode).toBe(303)
})

test('a deleted user is disabled and hidden, and is found again, but not by their successor', async () => {
  const site = await startApp()
  const admin = await site.admin()
  const idp = await scimClient(site)
  await mapGroup(site, 'Sales', 'Sellers')
  const id = await idp.user('ann', { externalId: 'e1' })
  const group = await idp.group('Sales', id)
  const masterId = idOf(site, 'ann')
  const matched = async () => [
    await findProvisioned(site.db.read, 'userName', 'ANN'),
    await findProvisioned(site.db.read, 'externalId', 'e1'),
  ]
  expect(await matched()).toEqual([masterId, masterId])
  expect((await admin.get('/staff?status=noPassword')).body).not.toContain(`/staff/${masterId}`)

  for (const again of [
    { userName: 'ann' },
    { userName: 'Ann', externalId: 'e1' },
    { userName: 'ann.lee', externalId: 'e1' },
  ]) {
    expect((await idp.send('DELETE', `/Users/${id}`)).status).toBe(204)
    expect([
      (await idp.get('/Users')).totalResults,
      (await idp.get(`/Groups/${group}`)).members,
      membersOf(site, 'Sellers'),
    ]).toEqual([0, [], []])
    expect([await matched(), site.all('SELECT id FROM master WHERE disabled')]).toEqual([
      [undefined, undefined],
      [masterId],
    ])
    expect((await idp.send('POST', '/Users', again)).body).toMatchObject({ id, active: true })
    expect(site.all('SELECT name FROM master WHERE NOT disabled ORDER BY id')).toEqual(['root', again.userName])
  }
  await idp.send('DELETE', `/Users/${id}`)
  const successor = { userName: 'ann.lee', externalId: 'e2' }
  expect((await idp.send('POST', '/Users', successor)).body).toMatchObject({ status: '409', scimType: 'uniqueness' })
  await change(site, { masters: [{ op: 'delete', id: masterId }] })
  const next = await idp.user('ann.lee', successor)
  expect(next).not.toBe(id)

  await idp.user('twin', { externalId: 'e2' })
  expect(await findProvisioned(site.db.read, 'externalId', 'e2')).toBeUndefined()
  await idp.patch(`/Users/${next}`, setActive(false))
  await site.admin('ann.lee')
  expect((await idp.send('DELETE', `/Users/${next}`)).status).toBe(404)
  expect(await findProvisioned(site.db.read, 'userName', 'ann.lee')).toBeUndefined()
})

test('a mapping follows its group’s new name, and no other group gets it by taking a name', async () => {
  const site = await startApp()
  const admin = await site.admin()
  const [idp, other] = [await scimClient(site), await scimClient(site, 'other')]
  const [ann, bob, eve] = [await idp.user('ann'), await idp.user('bob'), await other.user('eve')]
  const [finance, lunch, theirs] = [
    await idp.group('Finance', ann),
    await idp.group('Lunch', bob),
    await other.group('Theirs', eve),
  ]
  expect(site.one('SELECT count(*) FROM mastergroup WHERE groupid <> 1')).toBe(0)
  await mapGroup(site, 'FINANCE', 'Payers')
  const rows = () => site.sql.rows('SELECT * FROM mastergroup ORDER BY id')
  const before = rows()
  expect((await idp.patch(`/Groups/${finance}`, rename('Treasury'))).status).toBe(204)
  expect([rows(), site.all('SELECT external FROM menugate_mapping')]).toEqual([before, ['Treasury']])
  expect(site.all("SELECT actorname FROM menugate_audit WHERE kind = 'mapping.updated'")).toEqual(['SCIM (idp)'])
  await other.group('Finance', eve)
  expect((await other.patch(`/Groups/${theirs}`, rename('treasury'))).status).toBe(409)
  expect(membersOf(site, 'Payers')).toEqual(['ann'])

  await idp.send('DELETE', `/Groups/${finance}`)
  for (const attempt of [
    () => other.send('POST', '/Groups', { displayName: 'Treasury', members: [{ value: eve }] }),
    () => other.patch(`/Groups/${theirs}`, rename('Treasury')),
    () => idp.patch(`/Groups/${lunch}`, rename('Treasury')),
  ])
    expect((await attempt()).body).toMatchObject({ status: '409', scimType: 'uniqueness' })
  expect(membersOf(site, 'Payers')).toEqual([])
  expect((await admin.get('/directory')).body).toContain('still mapped for another token')

  await revokeToken({ db: site.db, actor: operator }, { tokenname: 'idp' })
  expect((await admin.get('/directory')).body).toContain('A new token of the same name takes them over')
  await (await scimClient(site)).group('Treasury', ann)
  expect(membersOf(site, 'Payers')).toEqual(['ann'])
})

test('a mover whose change is refused still loses what the old department and position gave, and gains nothing', async () => {
  const site = await startWithGroups()
  const { a, b, c, d } = site.group
  await site.when(a, 'dept', 'Sales')
  await site.when(b, 'dept', 'Sales/East')
  await site.when(c, 'dept', 'Sales/West')
  await site.when(d, 'position', 'Manager')
  await site.admin()
  const idp = await scimClient(site)
  const put = (department, title, more = {}) => ({ userName: 'ann', title, [ENTERPRISE]: { department }, ...more })
  const path = `/Users/${await idp.user('ann', put('Sales/East', 'Manager'))}`
  const refused = async (...values) => (await idp.send('PUT', path, put(...values, { userName: 'root' }))).body.detail

  expect(await refused('Sales/East/Coast', 'MANAGER')).not.toContain('all the same')
  expect((await idp.send('PUT', path, {})).status).toBe(400)
  expect(site.groupsOf('ann')).toBe('a:condition b:condition d:condition')
  expect(await refused('Sales/West', 'Manager')).toContain('taken away all the same')
  expect(site.groupsOf('ann')).toBe('a:condition d:condition')
  await refused('Audit', 'Clerk')
  await idp.patch(path, { op: 'replace', path: 'displayName', value: 'Ann' })
  expect(site.groupsOf('ann')).toBe('')

  await idp.send('PUT', path, put('Sales/West', 'Manager'))
  expect(site.groupsOf('ann')).toBe('a:condition c:condition d:condition')
})

test('a record that would bring duties together is refused, still removes whom it removes, and shows on the Directory page', async () => {
  const site = await startApp()
  const admin = await site.admin()
  site.addActions('pay', 'approve')
  await admin.post('/conflicts', { action: 'pay', otheraction: 'approve' })
  await mapGroup(site, 'pay', 'Payers', 'pay')
  await mapGroup(site, 'approve', 'Approvers', 'approve')
  await change(site, {
    conditions: [
      { op: 'create', id: NEW, values: { groupId: groupId(site, 'Approvers'), field: 'dept', value: 'Audit' } },
    ],
  })
  const idp = await scimClient(site)
  const [ann, bob] = [await idp.user('ann'), await idp.user('bob')]
  await idp.group('pay', ann)
  const path = `/Groups/${await idp.group('approve', bob)}`
  await idp.user('cai', { [ENTERPRISE]: { department: 'Audit/North' } })

  const moved = await idp.patch(`/Users/${ann}`, { op: 'add', path: `${ENTERPRISE}:department`, value: 'Audit' })
  const swapped = await idp.patch(path, add(ann), { op: 'remove', path: `members[value eq "${bob}"]` })
  for (const { body } of [moved, swapped])
    expect(body).toMatchObject({
      status: '400',
      scimType: 'invalidValue',
      detail: expect.stringContaining('kept apart'),
    })
  expect(swapped.body.detail).toContain('1 member was removed all the same')
  expect([(await idp.get(path)).members, membersOf(site, 'Approvers')]).toEqual([[], ['cai']])

  await idp.send('POST', '/Users', { userName: '<i>x</i>' })
  const card = async (person) =>
    /<section class="card" id="scim">.*?<\/section>/s.exec((await person.get('/directory')).body)[0]
  for (const text of ['http://localhost:80/scim/v2', 'pay (Payers)', 'PATCH /Groups', '&lt;i&gt;x'])
    expect(await card(admin)).toContain(text)
  const hidden = await card(await site.person('viewer', 'menugate.directory.edit'))
  expect([hidden.includes('kept apart'), hidden.includes('(Payers)')]).toEqual([true, false])

  const rows = Array.from(
    { length: 100 },
    (_, index) => `('idp', 'POST /Users', 'old${index}', '[]', '2020-01-01T00:00:00.000+00:00')`,
  )
  site.sql.exec(`INSERT INTO menugate_scim_refusal (client, request, target, problems, createdate) VALUES ${rows}`)
  for (const _ of [1, 2]) await idp.send('POST', '/Users', { userName: 'root' })
  const kept = site.all('SELECT target FROM menugate_scim_refusal ORDER BY id')
  expect([kept.length, kept[0], kept.slice(-2)]).toEqual([100, 'old1', ['old99', 'root']])
  const all = (await admin.get('/directory/scim?q=APP')).body
  expect([all.includes('old1<'), all.includes('<b>approve'), all.includes('<b>pay')]).toEqual([true, true, false])
})

test('discovery, lists, limits and errors follow the RFCs', async () => {
  const site = await startApp()
  const idp = await scimClient(site)
  const ids = [
    await idp.user('ann', { title: 'a "b" \\', name: { givenName: 'A', familyName: 'L' } }),
    await idp.user('bob', { active: false }),
  ]
  const [user, group] = [`/Users/${ids[0]}`, `/Groups/${await idp.group('All', ...ids)}`]
  const found = async (filter) => (await idp.find('/Users', filter)).Resources.map(({ userName }) => userName)
  expect(await found('title eq "A \\"b\\" \\\\"')).toEqual(['ann'])
  expect(await found('userName eq "ann" OR not (active eq true)')).toEqual(['ann', 'bob'])
  expect(await found(`${USER}:userName sw "B" and groups.display eq "all"`)).toEqual(['bob'])
  expect(await found('meta.lastModified gt "2020-01-01T08:00:00+08:00" and name pr')).toEqual(['ann'])
  expect(await found('userName eq "\\u0000"')).toEqual([])
  expect((await idp.find('/Groups', `members[value ne "${ids[0]}"]`)).totalResults).toBe(1)
  expect(await idp.get('/Users?count=0&startIndex=-3')).toMatchObject({ totalResults: 2, startIndex: 1, Resources: [] })
  expect(await idp.find('/Users', 'id pr', '&startIndex=2')).toMatchObject({
    totalResults: 2,
    Resources: [{ id: ids[1] }],
  })
  expect(await idp.get(`${user}?attributes=name.GIVENname`)).toEqual({
    schemas: [USER],
    id: ids[0],
    name: { givenName: 'A' },
  })
  expect((await idp.get('/ResourceTypes')).Resources.map(({ endpoint }) => endpoint)).toEqual(['/Users', '/Groups'])
  expect((await idp.get('/Schemas')).totalResults).toBe(3)
  expect((await idp.get(`/Schemas/${ENTERPRISE}`)).attributes).toContainEqual(
    expect.objectContaining({ name: 'department', mutability: 'readWrite' }),
  )

  const patch = (path, ...Operations) => ['PATCH', path, { Operations }]
  const post = (more) => ['POST', '/Users', { userName: 'new', ...more }]
  const state = () => [
    site.snapshot(),
    site.sql.rowsOfEach(['resource', 'member'].map((name) => `SELECT * FROM menugate_scim_${name} ORDER BY 1`)),
  ]
  const before = state()
  for (const [status, scimType, words, ...request] of [
    [400, 'invalidSyntax', 'JSON', 'POST', '/Users', '{'],
    [400, 'invalidSyntax', 'JSON', 'POST', '/Users', '{"__proto__":{"userName":"x"}}'],
    [400, 'invalidSyntax', 'object', 'POST', '/Users', '[]'],
    [400, 'invalidSyntax', 'Operations', 'PATCH', user, {}],
    [400, 'invalidValue', 'userName: This is required', 'POST', '/Users', {}],
    [400, 'invalidValue', 'displayName: This is required', 'POST', '/Groups', {}],
    [400, 'invalidValue', 'userName:', ...post({ userName: 'a\0b' })],
    [400, 'invalidValue', 'externalId:', ...post({ externalId: '\0' })],
    [400, 'invalidValue', 'title: Use at most 100', ...post({ title: 'x'.repeat(101) })],
    [400, 'invalidValue', 'boolean', ...post({ active: 'perhaps' })],
    [400, 'invalidValue', 'at most 100', ...post({ emails: Array(101).fill({ value: 'a@b.test' }) })],
    [400, 'invalidValue', 'nested', 'POST', '/Users', `{"userName":"new","x":${'['.repeat(9999)}${']'.repeat(9999)}}`],
    [400, 'invalidValue', 'count:', 'GET', '/Users?count=many'],
    [400, 'invalidValue', 'these are not: nobody', ...patch(group, rename('Other'), add('nobody\0'))],
    [400, 'invalidFilter', 'cannot be read', 'GET', '/Users?filter=userName eq "ann" junk'],
    [400, 'invalidFilter', '1000 characters', 'GET', `/Users?filter=${'('.repeat(1001)}`],
    [400, 'invalidFilter', 'by id', ...patch(group, { op: 'remove', path: 'members[display pr]' })],
    [400, 'invalidPath', 'a b:', ...patch(user, rename('Kept out'), { op: 'add', path: 'a b', value: 1 })],
    [400, 'noTarget', 'path', ...patch(user, { op: 'remove' })],
    [400, 'noTarget', 'matches', ...patch(user, { op: 'replace', path: 'emails[value co "x"].type', value: 'work' })],
    [400, 'mutability', 'not edited', ...patch(group, { op: 'replace', path: 'members.value', value: 'x' })],
    [404, undefined, 'nothing', 'GET', '/Things'],
    [404, undefined, 'nothing', 'GET', '/Users/%00'],
    [405, undefined, 'GET', 'POST', '/Schemas', {}],
    [413, undefined, '1000 operations', ...patch(group, ...Array(1001).fill(add(ids[0])))],
    [413, undefined, '64 KiB', ...post({ nickName: 'x'.repeat(66_000) })],
    [413, undefined, '8 MiB', 'POST', '/Users', ' '.repeat(8 * 1024 * 1024 + 1)],
    [501, undefined, 'not offered', 'POST', '/Bulk', {}],
  ]) {
    const { body, ...response } = await idp.send(...request)
    expect([response.status, body.status, body.scimType, body.detail]).toEqual([
      status,
      `${status}`,
      scimType,
      expect.stringContaining(words),
    ])
  }
  expect(state()).toEqual(before)
})

test('in a large group, one member comes and goes without the others being read, and a page has a limit', async () => {
  const site = await startApp()
  const idp = await scimClient(site)
  await mapGroup(site, 'All', 'Everybody')
  const [ann, group] = [await idp.user('ann'), await idp.group('All')]
  site.sql.exec(`
    WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 300)
    INSERT INTO menugate_scim_resource (uuid, client, type, name, namekey, attributes, createdate, modified)
    SELECT 'crowd' || i, client, 'User', 'crowd' || i, 'crowd' || i, '{}', createdate, modified FROM n, menugate_scim_resource WHERE type = 'Group';
    INSERT INTO menugate_scim_member (groupid, userid)
    SELECT g.id, u.id FROM menugate_scim_resource g, menugate_scim_resource u WHERE g.type = 'Group' AND u.name LIKE 'crowd%'`)
  const results = []
  const recording = (target) =>
    new Proxy(target, {
      get(_target, key) {
        const value = target[key]
        if (typeof value !== 'function') return /^scim/.test(String(key)) ? recording(value) : value
        return async (...given) => {
          const result = await value.apply(target, given)
          results.push(result)
          return result
        }
      },
    })
  const { transaction } = site.db
  site.db.transaction = (work) =>
    transaction((tx) => work(withDialect(recording(tx), { dialect: process.env.TEST_DIALECT })))
  const hasReadCrowd = () =>
    JSON.stringify(results.splice(0), (_key, value) => (typeof value === 'bigint' ? 0 : value)).includes('crowd')

  expect(await idp.patch(`/Groups/${group}`, { op: 'replace', value: { displayName: 'All' } }, add(ann))).toMatchObject(
    { status: 204, body: undefined },
  )
  expect(membersOf(site, 'Everybody')).toEqual(['ann'])
  await idp.patch(`/Groups/${group}`, { op: 'remove', path: `members[value eq "${ann}"]` })
  expect([hasReadCrowd(), membersOf(site, 'Everybody')]).toEqual([false, []])
  expect(await idp.get('/Users?count=5000')).toMatchObject({ totalResults: 301, itemsPerPage: 200 })
  expect((await idp.get(`/Groups/${group}`)).members).toHaveLength(300)
  await idp.patch(`/Groups/${group}`, { op: 'remove', path: 'members' })
  expect(hasReadCrowd()).toBe(true)
})

test('a client goes on after a backup is restored', async () => {
  const site = await startApp()
  const idp = await scimClient(site)
  await mapGroup(site, 'Sales', 'Sellers')
  const id = await idp.user('ann', { title: '采购' })
  const group = await idp.group('Sales', id)
  const lines = await site.db.snapshot((client) => Readable.from(backupLines(client)).toArray())
  const copy = await startApp()
  await restoreBackup(copy.db, Readable.from([gzipSync(lines.join(''))]))
  const send = (method, path) =>
    copy.app.inject({ method, url: `/scim/v2${path}`, headers: { authorization: `Bearer ${idp.token}` } })
  for (const path of ['/Users', '/Groups']) expect((await send('GET', path)).json()).toEqual(await idp.get(path))
  expect(membersOf(copy, 'Sellers')).toEqual(['ann'])
  await send('DELETE', `/Groups/${group}`)
  expect(membersOf(copy, 'Sellers')).toEqual([])
})

test.each([
  ['before', '/scim/*'],
  ['after', '/scim/*'],
  ['after', '/scim/v2/Users'],
  ['before', '/scim/:version/:type'],
])('a host that adds, %s Menugate, its own %s keeps it and its parser', async (when, url) => {
  const config = { access: 'public' }
  const site = await startApp({
    async [when](app) {
      app.addContentTypeParser('application/scim+json', { parseAs: 'string' }, (_request, body, done) =>
        done(null, `host read ${body}`),
      )
      app.post(url, { config }, async ({ body }) => ({ body }))
    },
  })
  const idp = await scimClient(site)
  expect((await idp.send('POST', '/Users', '{')).body).toEqual({ body: 'host read {' })
  expect((await idp.send('PUT', '/Users/none', { userName: 'ann' })).body.status).toBe('404')
})
