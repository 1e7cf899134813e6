import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { createdId, expectRefused, hidden, PASSWORD, startApp } from '../../test-support/app.js'
import { run } from '../../test-support/command.js'
import { tempDatabase, tempFolder } from '../../test-support/databases.js'
import { issueSetupLink } from '../setup/administrator.js'
import { resetByLink, setLastingPassword } from '../staff/passwords.js'
import { sweep } from '../sweep/sweep.js'

const DAY = 1440
const ago = (minutes) => `'${new Date(Date.now() - minutes * 60_000).toISOString().replace('Z', '+00:00')}'`
const changes = (site) => site.all(`SELECT "after" FROM menugate_audit WHERE kind = 'settings.changed' ORDER BY id`)
const SVG = readFileSync('public/logo.svg')

/** `there` is the same browser, sent to the other server. */
async function twoServers() {
  const site = await startApp()
  const other = await startApp({ url: site.url })
  const admin = await site.admin()
  const there = (client) => other.visitor(undefined, client.jar)
  const set = async (values) => expect((await admin.post('/settings', values)).statusCode).toBe(303)
  return { site, other, admin, there, set }
}

async function uploadLogo(client, bytes, fields = {}) {
  const form = new FormData()
  for (const [name, value] of Object.entries({ _csrf: await client.token(), logo: 'upload', ...fields }))
    form.set(name, value)
  form.set('files', new Blob([bytes]), 'logo.png')
  const sent = new Response(form)
  const headers = { 'content-type': sent.headers.get('content-type') }
  return client.send({ method: 'POST', url: '/settings', headers, body: Buffer.from(await sent.arrayBuffer()) })
}

test('holding the action is not enough', async () => {
  const site = await startApp()
  const holder = await site.person('ann', 'menugate.settings.edit')
  expect((await expectRefused(site, 403, () => holder.get('/settings'))).body).toContain('Only a super administrator')
  await expectRefused(site, 403, () => holder.post('/settings', { 'signin.maxHours': '1' }))
  await expectRefused(site, 403, () => uploadLogo(holder, SVG))
})

test('a change is checked, logged once, and undoes no unseen change', async () => {
  const { site, admin, set } = await twoServers()
  const version = hidden(await admin.get('/settings'), 'version')
  for (const bad of [
    { 'signin.idleMinutes': '4' },
    { 'signin.maxHours': '1.5' },
    { 'signin.secondStep': 'all' },
    { 'product.name': 'a\nb' },
  ])
    await expectRefused(site, 422, () => admin.post('/settings', { 'password.minLength': '20', ...bad }))
  await set({
    version,
    'signin.maxHours': '8',
    'signin.idleMinutes': '120',
    cookieSecret: 'x',
    'product.logo': 'a.png',
  })
  await set({ 'signin.maxHours': ' 8 ' })
  const stale = await expectRefused(site, 409, () => admin.post('/settings', { version, 'signin.maxHours': '12' }))
  expect(stale.body).toContain('Longest sign-in, in hours: <b>8</b>')
  await set({ 'signin.maxHours': '' })
  expect(changes(site)).toEqual(['{"signin.maxHours":8}', '{"signin.maxHours":12}'])
  expect((await admin.get('/audit')).body).toContain('changed the settings')
})

test.each([
  ['signin.idleMinutes', '10', 'lastseen', 10],
  ['signin.maxHours', '1', 'createdate', 60],
])('%s holds on the other server, and raising it revives nobody', async (key, value, column, minutes) => {
  const { site, there, set } = await twoServers()
  const [old, young] = [await site.person('old'), await site.person('young')]
  const age = ({ id }, by) => site.sql.exec(`UPDATE menugate_signin SET ${column} = ${ago(by)} WHERE masterid = ${id}`)
  const statuses = async () => [(await there(old).get('/')).statusCode, (await there(young).get('/')).statusCode]
  expect(await statuses()).toEqual([200, 200])
  age(old, minutes + 1)
  age(young, minutes - 2)
  await set({ [key]: value })
  expect(await statuses()).toEqual([303, 200])
  await set({ [key]: '' })
  expect(await statuses()).toEqual([303, 200])
})

test('an old password opens only the page that changes it', async () => {
  const { site, admin, there, set } = await twoServers()
  site.sql.exec(`UPDATE master SET passwordset = NULL, createdate = ${ago(31 * DAY)}`)
  await set({ 'password.maxAgeDays': '32' })
  expect((await there(admin).get('/staff')).statusCode).toBe(200)
  await set({ 'password.maxAgeDays': '30' })
  expect((await there(admin).get('/staff')).headers.location).toContain('/account/password')
  await admin.post('/account/password', { current: PASSWORD, password: 'copper kettle meadow' })
  expect((await there(admin).get('/staff')).statusCode).toBe(200)
})

test('actAs works under the strictest settings, which lead a real person to enrol', async () => {
  const { site, other, admin, there, set } = await twoServers()
  await set({
    'signin.secondStep': 'everybody',
    'signin.idleMinutes': '5',
    'signin.maxHours': '1',
    'password.minLength': '64',
    'password.maxAgeDays': '1',
    'staff.disableAfterDays': '1',
  })
  const ann = await site.person('ann', 'menugate.staff.view')
  site.sql.exec(`UPDATE master SET passwordset = ${ago(2 * DAY)}, dept = 'x' WHERE name = 'ann'`)
  await sweep(other.db)
  expect((await there(ann).get('/staff')).statusCode).toBe(200)
  expect((await there(admin).get('/staff')).headers.location).toContain('/account/')
})

test('the shortest password holds wherever one is chosen', async () => {
  const { site, other, admin, there, set } = await twoServers()
  const id = createdId(await admin.post('/staff/new', { name: 'ann' }))
  const token = await resetByLink({ db: site.db, actor: { kind: 'operator' } }, id)
  await set({ 'password.minLength': '21' })
  const password = 'copper kettle meadow'
  const expectShort = async (client, path, fields) => {
    const { statusCode, body } = await client.post(path, { password, ...fields })
    expect([path, statusCode, body.match(/at least 21 characters/gi)?.length]).toEqual([path, 422, 3])
  }
  await expectShort(there(admin), '/staff/new', { name: 'bob' })
  await expectShort(there(admin), `/staff/${id}/password`)
  await expectShort(there(admin), '/account/password', { current: PASSWORD })
  await expectShort(other.visitor(), '/password', { token })
  await expect(setLastingPassword(other.db, 'ann', password)).rejects.toThrow('passwordShort')
  site.sql.exec('DELETE FROM mastergroup')
  await expectShort(other.visitor(), '/setup', { name: 'boss', token: await issueSetupLink(site.db) })
  site.sql.exec("UPDATE menugate_setting SET value = '8' WHERE name = 'password.minLength'")
  expect((await other.visitor().post('/password', { token, password: 'k3ttle-mz' })).statusCode).toBe(303)
})

test('unused accounts are counted first, then disabled once', async () => {
  const { site, other, admin, set } = await twoServers()
  for (const name of ['gone', 'never', 'back', 'recent', 'busy', 'left']) await site.person(name)
  await site.admin('forgotten')
  const of = (name) => `masterid = (SELECT id FROM master WHERE name = '${name}')`
  site.sql.exec(`UPDATE master SET createdate = ${ago(90 * DAY)}, lastsignin = ${ago(31 * DAY)};
    UPDATE master SET lastsignin = NULL WHERE name = 'never';
    UPDATE master SET lastsignin = ${ago(29 * DAY)} WHERE name = 'recent';
    UPDATE menugate_signin SET createdate = ${ago(31 * DAY)}, lastseen = ${ago(31 * DAY)} WHERE masterid <> ${admin.id};
    UPDATE menugate_signin SET lastseen = ${ago(DAY)} WHERE ${of('busy')} OR ${of('left')};
    DELETE FROM menugate_signin WHERE ${of('left')};
    UPDATE master SET disabled = true WHERE name = 'back';
    UPDATE master SET disabled = false WHERE name = 'back'`)
  await admin.post('/staff/new', { name: 'new' })
  const disabled = () => site.all('SELECT name FROM master WHERE disabled ORDER BY name')

  const question = await expectRefused(site, 200, () => admin.post('/settings', { 'staff.disableAfterDays': '30' }))
  expect(question.body).toContain('Disable 3 accounts?')
  await sweep(site.db)
  expect(disabled()).toEqual([])
  await set(Object.fromEntries(['staff.disableAfterDays', 'confirmed'].map((name) => [name, hidden(question, name)])))
  await Promise.all([sweep(site.db), sweep(other.db)])
  expect(disabled()).toEqual(['forgotten', 'gone', 'never'])
  expect((await admin.get('/audit')).body.match(/disabled 3 accounts after 30 days/g)).toHaveLength(1)
})

test('when every administrator is unused, the latest stays', async () => {
  const { site, set } = await twoServers()
  await site.admin('latest')
  await set({ 'staff.disableAfterDays': '1' })
  site.sql.exec(`DELETE FROM menugate_signin; UPDATE master SET createdate = ${ago(9 * DAY)}, lastsignin = ${ago(5 * DAY)};
    UPDATE master SET lastsignin = ${ago(4 * DAY)} WHERE name = 'latest'`)
  await sweep(site.db)
  await sweep(site.db)
  expect(site.all('SELECT name FROM master WHERE NOT disabled')).toEqual(['latest'])
})

test('the name and the logo show on every server, unless the host has its own', async () => {
  const { site, other, admin, set } = await twoServers()
  await other.visitor().get('/login')
  await set({ 'product.name': 'A <b> Co' })
  for (const bad of ['<html><svg xmlns="">', '', Buffer.concat([SVG, Buffer.alloc(256 * 1024, ' ')])])
    await expectRefused(site, 422, () => uploadLogo(admin, bad))
  expect((await uploadLogo(admin, SVG, { shown: '' })).statusCode).toBe(303)
  await expectRefused(site, 409, () => admin.post('/settings', { logo: 'remove', shown: '' }))

  const { body } = await other.visitor().get('/login')
  expect(body).toContain('<span>A &lt;b&gt; Co</span>')
  const logo = await other.visitor().get(/<img src="([^"]+)"/.exec(body)[1])
  expect(logo.rawPayload).toEqual(SVG)
  expect(logo.headers).toMatchObject({
    'content-type': 'image/svg+xml',
    'x-content-type-options': 'nosniff',
    'content-security-policy': expect.stringContaining('sandbox'),
  })
  const host = await startApp({ url: site.url, productName: 'Host', logoUrl: '/host.svg' })
  expect((await host.visitor().get('/login')).body).toContain('<img src="/host.svg" alt=""><span>Host</span>')
  await set({ logo: 'remove' })
  expect((await other.visitor().get('/menugate-logo')).statusCode).toBe(404)
})

test('the command lists, sets and unsets, and a backup carries it all', async () => {
  const site = await startApp()
  const settings = (args, input?) => run(site.url, ['settings', ...args], input)
  const [image, file, copy] = [join(tempFolder(), 'logo'), join(tempFolder(), 'backup'), tempDatabase()]
  writeFileSync(image, SVG)
  expect(await settings(['set', 'product.name'], '海港\n')).toEqual({ status: 0, output: 'product.name  海港\n' })
  expect((await settings(['set', 'product.logo', image])).status).toBe(0)
  expect(await settings(['set', 'signin.maxHours', '0'])).toEqual({
    status: 1,
    output: 'signin.maxHours: Enter at least 1.\n',
  })
  expect((await settings(['unset', 'cookieSecret'])).output).toContain('There is no setting')
  await run(site.url, ['backup', file])
  await settings(['unset', 'product.name'])
  const { output } = await settings(['list'])
  expect(output).toMatch(/product\.name +Menugate \(default\)\nproduct\.logo +\w+\.svg\n/)
  expect(output.replace(/^(oidc\.clientSecret|chat\.secret) +none .*/gm, '')).not.toMatch(/secret|Image/i)

  await run(copy, ['restore', file])
  const visitor = (await startApp({ url: copy })).visitor()
  expect((await visitor.get('/login')).body).toContain('海港')
  expect((await visitor.get('/menugate-logo')).rawPayload).toEqual(SVG)
})

test('a directory filter that cannot be read is never stored, even before there is a server', async () => {
  const site = await startApp()
  const admin = await site.admin()
  for (const filter of ['(uid=a', 'sales'])
    await expectRefused(site, 422, () => admin.post('/directory/ldap', { 'ldap.filter': filter }))
  expect(await run(site.url, ['settings', 'set', 'ldap.filter', '(uid=a'])).toMatchObject({
    status: 1,
    output: expect.stringContaining('The filter cannot be read'),
  })
  expect(changes(site)).toEqual([])
  expect((await admin.post('/directory/ldap', { 'ldap.filter': 'uid=a' })).statusCode).toBe(303)
})
