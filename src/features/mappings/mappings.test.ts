import { expect, test } from 'vitest'
import { createdId, expectRefused, hidden, startApp } from '../../test-support/app.js'
import { membershipsOf, report, wordsOf } from '../../test-support/sources.js'

const DN = 'CN=Sales\\, East,OU=Groups,DC=example,DC=com'

async function company() {
  const site = await startApp()
  const admin = await site.admin()
  site.addActions('orders.view')
  const group = createdId(await admin.post('/groups/new', { groupname: 'Sales' }))
  await admin.post(`/groups/${group}/actions`, { action: 'orders.view' })
  return { site, admin, group }
}

test('a mapping of each source is confirmed with its effects, listed, and removed', async () => {
  const { site, admin, group } = await company()
  for (const [source, label, external] of [
    ['ldap', 'Directory', DN],
    ['oidc', 'OpenID Connect', '<b>sales</b>'],
    ['scim', 'SCIM', '销售部'],
  ]) {
    const people = [source, `${source}-too`].map((name) => ({ subject: name, profile: { name }, groups: [external] }))
    await report(site, source, [...people, { subject: 'x', profile: { name: `${source}-not` }, groups: [] }])
    await admin.post(`/groups/${group}/members`, { names: `${source}-too` })
    const fields = { source, external, group }
    const question = await expectRefused(site, 200, () => admin.post('/directory', { ...fields, mode: 'review' }))
    expect(wordsOf(question)).toContain(`1 person gains access, and 0 people lose some. ${source} Gains orders.view`)
    expect(wordsOf(question)).toContain('1 person joins the group now.')
    expect((await admin.post('/directory', fields)).statusCode).toBe(303)
    expect(membershipsOf(site, source)).toEqual([`Sales ${source}`])
    expect(wordsOf(await admin.get('/directory'))).toContain(`${external} ${label} Sales`)
  }

  const [, remove] = /name="remove" value="(\d+)"/.exec((await admin.get('/directory')).body)
  const question = await expectRefused(site, 200, () => admin.post('/directory', { remove, mode: 'review' }))
  expect(wordsOf(question)).toMatch(/1 person leaves the group now.* ldap Loses orders.view/)
  await admin.post('/directory', { remove: hidden(question, 'remove') })
  expect([membershipsOf(site, 'ldap'), membershipsOf(site, 'ldap-too')]).toEqual([[], ['Sales hand']])
  await expectRefused(site, 404, () => admin.post('/directory', { remove }))
})

test('mapping takes what adding members takes, and bad input comes back with its cause', async () => {
  const { site, admin, group } = await company()
  const fields = { source: 'ldap', external: DN, group }
  await report(site, 'ldap', [{ subject: 'a', profile: { name: 'amy' }, groups: [DN] }])
  await admin.post('/directory', fields)
  const remove = site.one('SELECT id FROM menugate_mapping')

  const keeper = await site.person('keeper', 'menugate.directory.edit', 'orders.view')
  const weak = await site.person('weak', 'menugate.directory.edit', 'menugate.members.edit')
  for (const client of [keeper, weak]) {
    await admin.post(`/groups/${group}/leads`, { names: client === weak ? 'weak' : 'keeper' })
    const { body } = await client.get('/directory')
    expect(body).toContain('OU=Groups')
    expect(body).not.toMatch(new RegExp(`name="remove"|<option value="${group}"`))
    for (const asked of [{ remove }, { ...fields, source: 'scim' }])
      for (const mode of ['review', '']) {
        const refusal = await expectRefused(site, 403, () => client.post('/directory', { ...asked, mode }))
        expect(refusal.body).not.toContain('amy')
      }
  }

  for (const [status, fault, words] of [
    [409, { group: 1 }, 'only ever chosen by hand'],
    [422, { external: DN.toLowerCase().replace(',ou', ', ou') }, 'already exists'],
    [422, { external: 'Sales' }, 'whole DN'],
    [422, { external: `CN=${'x'.repeat(1000)}` }, 'at most 1000'],
    [422, { source: 'other' }, 'not one that the form offers'],
  ]) {
    const page = await expectRefused(site, status, () =>
      admin.post('/directory', { ...fields, ...fault, mode: 'review' }),
    )
    expect([wordsOf(page), page.body]).toEqual([
      expect.stringContaining(words),
      expect.stringContaining('id="external"'),
    ])
  }
})

test('mappings are offered once there is a source, and an only source is already chosen', async () => {
  const { admin } = await company()
  expect((await admin.get('/directory')).body).not.toContain('New mapping')
  await admin.post('/directory/ldap', {
    'ldap.url': 'ldaps://127.0.0.1',
    'ldap.baseDn': 'dc=test',
    'ldap.syncMinutes': 0,
  })
  expect((await admin.get('/directory')).body).toMatch(/New mapping.*<option value="ldap" selected/s)
})
