import { expect, test } from 'vitest'
import { startApp } from '../../test-support/app.js'
import { ENTERPRISE, GROUP, mapGroup, membersOf, scimClient, USER } from '../../test-support/scim.js'

// The requests that each vendor documents, in the order in which its service sends them.

const profile = (site, columns, name) => site.sql.rows(`SELECT ${columns} FROM master WHERE name = ?`, name)[0]
const isDisabled = (site, name) => Boolean(site.one('SELECT disabled FROM master WHERE name = ?', name))
const none = { schemas: ['urn:ietf:params:scim:api:messages:2.0:ListResponse'], totalResults: 0, Resources: [] }

test('Entra provisions a person and a group, from the connection test to the deletion', async () => {
  const site = await startApp({ prefix: '/back/office' })
  const entra = await scimClient(site)
  await mapGroup(site, 'app-buyers', 'Buyers')
  expect(await entra.find('/Users', 'userName eq "7d1c1b0e-5a55-4c0e-9d53-0c1f6c9a2b11"')).toMatchObject(none)
  expect(await entra.send('GET', '/Users/5e0c1a')).toMatchObject({ status: 404, body: { status: '404' } })

  const sent = {
    externalId: 'c2a7e9d4-1f3b-4a60-8c55-72d9b0e1f6a3',
    userName: 'Mira.Holt@corp.test',
    active: true,
    name: { formatted: 'Mira Holt', familyName: 'Holt', givenName: 'Mira' },
    phoneNumbers: [{ type: 'mobile', value: '55500011122' }],
    'urn:ietf:params:scim:schemas:extension:Corp:2.0:User': { badge: '0042' },
  }
  const made = await entra.send('POST', '/Users', {
    schemas: [USER, ENTERPRISE],
    ...sent,
    meta: { resourceType: 'User' },
    roles: [],
  })
  const { id } = made.body
  const path = `/Users/${id}`
  const location = `http://localhost:80/back/office/scim/v2${path}`
  expect(made).toMatchObject({
    status: 201,
    headers: { location, 'content-type': 'application/scim+json; charset=utf-8' },
    body: { ...sent, meta: { resourceType: 'User', location } },
  })
  expect(await entra.get(path)).toEqual(made.body)

  const updated = await entra.patch(
    path,
    { op: 'Add', path: 'emails[type eq "work"].value', value: 'old@corp.test' },
    { op: 'Replace', path: 'emails[type eq "work"].value', value: 'Mira@corp.test' },
    { op: 'Add', path: 'emails[type eq "other"].Value', value: 'mira@home.test' },
    { op: 'Replace', path: 'name.familyName', value: 'Stone' },
    { op: 'Add', path: `${ENTERPRISE}:manager`, value: 'boss-1' },
    {
      op: 'replace',
      value: { 'name.formatted': 'Mira Stone', title: 'Buyer', [`${ENTERPRISE}:department`]: 'Sales/East' },
    },
    { op: 'Replace', path: 'urn:ietf:params:scim:schemas:extension:Corp:2.0:User:badge', value: '0043' },
  )
  expect(updated.body).toMatchObject({
    schemas: [USER, 'urn:ietf:params:scim:schemas:extension:Corp:2.0:User', ENTERPRISE],
    name: { formatted: 'Mira Stone', familyName: 'Stone', givenName: 'Mira' },
    emails: [
      { type: 'work', value: 'Mira@corp.test' },
      { type: 'other', value: 'mira@home.test' },
    ],
    [ENTERPRISE]: { manager: { value: 'boss-1' }, department: 'Sales/East' },
    'urn:ietf:params:scim:schemas:extension:Corp:2.0:User': { badge: '0043' },
  })
  await entra.patch(path, {
    op: 'Add',
    path: 'manager',
    value: [{ $ref: 'https://corp.test/Users/boss-2', value: 'boss-2' }],
  })
  await entra.patch(path, { op: 'Replace', path: 'userName', value: 'mira@corp.test' })
  expect(profile(site, 'truename, dept, position, email, mobile', 'mira@corp.test')).toEqual({
    truename: 'Mira Stone',
    dept: 'Sales/East',
    position: 'Buyer',
    email: 'Mira@corp.test',
    mobile: '55500011122',
  })
  for (const [filter, total] of [
    ['userName eq "MIRA@corp.test"', 1],
    [`externalId eq "${sent.externalId}"`, 1],
    [`externalId eq "${sent.externalId.toUpperCase()}"`, 0],
    ['emails[type eq "work"].value eq "mira@corp.test"', 1],
    ['emails[type eq "work"].value eq "mira@home.test"', 0],
    [`id eq "${id}" and manager eq "boss-2"`, 1],
    [`id eq "${id}" and manager eq "boss-1"`, 0],
  ])
    expect([filter, (await entra.find('/Users', filter)).totalResults]).toEqual([filter, total])

  expect(await entra.find('/Groups', 'displayName eq "App-Buyers"', '&excludedAttributes=members')).toMatchObject(none)
  const group = await entra.send('POST', '/Groups', {
    schemas: [GROUP, 'http://schemas.microsoft.com/2006/11/ResourceManagement/ADSCIM/2.0/Group'],
    externalId: '3b8f0d52-6c1e-47a9-b2d4-9e5a7c10f8b6',
    displayName: 'App-Buyers',
    meta: { resourceType: 'Group' },
  })
  expect(group).toMatchObject({ status: 201, body: { displayName: 'App-Buyers', members: [] } })
  const groupPath = `/Groups/${group.body.id}`
  const other = await entra.user('omar@corp.test')
  const members = (op, ...ids) =>
    entra.patch(groupPath, { op, path: 'members', value: ids.map((value) => ({ $ref: null, value })) })
  const isMember = async () =>
    (await entra.find('/Groups', `id eq "${group.body.id}" and members[value eq "${id}"]`, '&attributes=id')).Resources
  expect(await members('Add', id, other)).toMatchObject({ status: 204, body: undefined })
  expect(await isMember()).toEqual([{ schemas: [GROUP], id: group.body.id }])
  expect(membersOf(site, 'Buyers')).toEqual(['mira@corp.test', 'omar@corp.test'])
  expect(Object.keys(await entra.get(`${groupPath}?excludedAttributes=members`))).toEqual([
    'schemas',
    'id',
    'externalId',
    'displayName',
    'meta',
  ])
  expect((await entra.patch(groupPath, { op: 'Replace', path: 'displayName', value: 'App-Purchasing' })).status).toBe(
    204,
  )
  expect((await members('Remove', id)).status).toBe(204)
  expect([await isMember(), membersOf(site, 'Buyers')]).toEqual([[], ['omar@corp.test']])

  for (const [value, active] of [
    ['False', false],
    ['True', true],
    [false, false],
  ]) {
    await entra.patch(path, { op: 'Replace', path: 'active', value })
    expect((await entra.find('/Users', 'userName eq "mira@corp.test"')).Resources).toMatchObject([{ id, active }])
    expect(isDisabled(site, 'mira@corp.test')).toBe(!active)
  }
  expect([(await entra.send('DELETE', path)).status, (await entra.send('DELETE', groupPath)).status]).toEqual([
    204, 204,
  ])
  expect([(await entra.send('GET', path)).status, (await entra.send('GET', groupPath)).status]).toEqual([404, 404])
  expect(membersOf(site, 'Buyers')).toEqual([])
  expect(site.one('SELECT count(*) FROM menugate_scim_refusal')).toBe(0)
})

test('Okta provisions by PUT and by PATCH, and its password is kept nowhere', async () => {
  const site = await startApp()
  const okta = await scimClient(site)
  await mapGroup(site, 'Support', 'Helpdesk')
  const lookUp = () => okta.find('/Users', 'userName eq "lena@corp.test"', '&startIndex=1&count=100')
  expect(await lookUp()).toEqual({ ...none, startIndex: 1, itemsPerPage: 0 })
  const password = 'q7placeholder'
  const sent = {
    name: { givenName: '丽娜', familyName: '王' },
    emails: [{ primary: true, value: 'lena@corp.test', type: 'work' }],
    locale: 'zh-CN',
    externalId: '00u4kq8Zr1',
    active: true,
  }
  const id = await okta.user('lena@corp.test', { ...sent, groups: [], password })
  const path = `/Users/${id}`
  expect(profile(site, 'truename, password', 'lena@corp.test')).toEqual({ truename: '王丽娜', password: null })
  expect(await okta.send('POST', '/Users', { userName: 'lena@corp.test', password })).toMatchObject({
    status: 409,
    body: { schemas: ['urn:ietf:params:scim:api:messages:2.0:Error'], status: '409', scimType: 'uniqueness' },
  })

  const put = async (changes) =>
    (await okta.send('PUT', path, { ...(await okta.get(path)), password, ...changes })).body
  expect(await put({ displayName: 'Lena Wang', emails: [] })).toMatchObject({ id, displayName: 'Lena Wang' })
  expect(profile(site, 'truename, email', 'lena@corp.test')).toEqual({ truename: 'Lena Wang', email: null })
  expect([(await put({ active: false })).active, isDisabled(site, 'lena@corp.test')]).toEqual([false, true])
  expect([(await put({ active: undefined })).active, isDisabled(site, 'lena@corp.test')]).toEqual([false, true])
  expect((await okta.patch(path, { op: 'replace', value: { active: true } })).body.active).toBe(true)
  await okta.patch(
    path,
    { op: 'replace', value: { password } },
    { op: 'add', path: `${USER}:Password`, value: password },
  )
  const tables = ['menugate_scim_resource', 'menugate_scim_refusal'].map((table) =>
    site.sql.rows(`SELECT * FROM ${table}`),
  )
  expect(JSON.stringify([await lookUp(), tables, site.snapshot()])).not.toContain(password)

  const [second, third] = [await okta.user('nils@corp.test'), await okta.user('pia@corp.test')]
  const page = await okta.get('/Users?startIndex=2&count=1')
  expect(page).toMatchObject({ totalResults: 3, startIndex: 2, itemsPerPage: 1, Resources: [{ id: second }] })

  const group = await okta.group('Support')
  const groupPath = `/Groups/${group}`
  const listed = (...ids) => ids.map((value) => ({ value, display: 'somebody' }))
  await okta.patch(groupPath, { op: 'replace', value: { id: group, displayName: 'Support' } })
  await okta.patch(groupPath, { op: 'replace', path: 'members', value: listed(id, second) })
  await okta.patch(
    groupPath,
    { op: 'remove', path: `members[value eq "${second}"]` },
    { op: 'add', path: 'members', value: listed(third) },
  )
  expect(membersOf(site, 'Helpdesk')).toEqual(['lena@corp.test', 'pia@corp.test'])
  expect((await okta.get(path)).groups).toEqual([{ value: group, display: 'Support' }])
  const replaced = await okta.send('PUT', groupPath, {
    schemas: [GROUP],
    displayName: 'Care',
    members: listed(second, third),
  })
  expect(replaced.body).toMatchObject({ displayName: 'Care', members: [{ value: second }, { value: third }] })
  expect(membersOf(site, 'Helpdesk')).toEqual(['nils@corp.test', 'pia@corp.test'])
})

test('authentik, which adopts what it finds and removes members that it does not know, finds only its own', async () => {
  const site = await startApp()
  const [authentik, other] = [await scimClient(site), await scimClient(site, 'other')]
  const local = await site.person('local')
  const theirs = await other.user('theirs')
  const theirGroup = await other.group('Theirs', theirs)
  await mapGroup(site, 'Ops', 'Operations')
  site.sql.exec(
    `INSERT INTO mastergroup (masterid, groupid) SELECT ${local.id}, groupid FROM groupmanager WHERE groupname = 'Operations'`,
  )
  expect(await authentik.get('/ServiceProviderConfig')).toMatchObject({
    patch: { supported: true },
    filter: { supported: true, maxResults: 200 },
    bulk: { supported: false, maxOperations: 1000 },
  })

  const before = site.snapshot()
  for (const [path, attribute, name] of [
    ['/Users', 'userName', 'LOCAL'],
    ['/Users', 'userName', 'theirs'],
    ['/Groups', 'displayName', 'theirs'],
  ]) {
    expect((await authentik.send('POST', path, { [attribute]: name })).body).toMatchObject({
      status: '409',
      scimType: 'uniqueness',
    })
    expect([await authentik.find(path, `${attribute} eq "${name}"`), await authentik.get(path)]).toMatchObject([
      none,
      none,
    ])
  }
  const deactivation = { active: false, Operations: [{ op: 'replace', path: 'active', value: false }] }
  for (const path of [`/Users/${theirs}`, `/Groups/${theirGroup}`])
    for (const method of ['GET', 'PUT', 'PATCH', 'DELETE'])
      expect((await authentik.send(method, path, method === 'GET' ? undefined : deactivation)).status).toBe(404)
  expect(site.snapshot()).toEqual(before)

  const [own, group] = [await authentik.user('own'), await authentik.group('Ops')]
  const path = `/Groups/${group}`
  expect((await authentik.get('/Groups')).Resources).toMatchObject([{ id: group, members: [] }])
  expect((await authentik.patch(path, { op: 'add', path: 'members', value: [{ value: theirs }] })).status).toBe(400)
  await authentik.patch(path, { op: 'add', path: 'members', value: [{ value: own }] })
  const whole = { schemas: [GROUP], id: group, displayName: 'Ops', externalId: '7' }
  await authentik.patch(path, { op: 'replace', path: null, value: whole })
  expect((await authentik.send('PUT', path, whole)).body.members).toEqual([{ value: own, display: 'own' }])
  await authentik.patch(path, { op: 'remove', path: 'members', value: [] })
  expect(membersOf(site, 'Operations')).toEqual(['local', 'own'])
  await authentik.patch(path, { op: 'remove', path: 'members' })
  expect(membersOf(site, 'Operations')).toEqual(['local'])
})

test('Korean and Japanese names get the family name first, as in an import', async () => {
  const site = await startApp()
  const idp = await scimClient(site)
  await idp.user('kim', { name: { givenName: '민준', familyName: '김' } })
  await idp.user('sato', { name: { givenName: 'さくら', familyName: '佐藤' } })
  expect(site.all("SELECT truename FROM master WHERE name IN ('kim', 'sato') ORDER BY name")).toEqual([
    '김민준',
    '佐藤さくら',
  ])
})
