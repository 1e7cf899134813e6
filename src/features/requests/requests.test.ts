import { expect, test } from 'vitest'
import { DAY_MS } from '../../common/limits.js'
import { expectRefused, menuLinks, PASSWORD, startApp } from '../../test-support/app.js'
import { preview } from '../../test-support/transfer.js'

/** A group that gives the staff list, with a lead who holds nothing. */
async function led() {
  const site = await startApp()
  const admin = await site.admin()
  const { groupId } = await site.person('member', 'menugate.staff.view')
  const [lead, ann] = [await site.person('lead'), await site.person('ann')]
  const group = `/groups/${groupId}`
  await admin.post(group, { groupname: 'Viewers', requestable: 'yes' })
  await admin.post(`${group}/leads`, { names: 'lead' })
  return { site, admin, lead, ann, group, groupId }
}
const badge = async (client) => /class="badge">(\d+)/.exec((await client.get('/account')).body)?.[1]

test('a lead manages the members of their group, and nothing else', async () => {
  const { site, admin, lead, ann, group } = await led()
  expect(menuLinks(await lead.get('/'))).toEqual(['Requests', 'Viewers'])
  expect((await lead.post(`${group}/members`, { names: 'ann' })).statusCode).toBe(303)
  expect((await ann.get('/staff')).statusCode).toBe(200)
  for (const [client, path, fields] of [
    [lead, `${group}/members`, { names: 'lead' }],
    [lead, `${group}/members`, { names: 'root' }],
    [lead, `${group}/leads`, { names: 'ann' }],
    [lead, `${group}/actions`, { shown: 'menugate.staff.view' }],
    [lead, `/groups/${ann.groupId}/members`, { names: 'nobody' }],
    [ann, `${group}/members`, { names: 'lead' }],
    [ann, `${group}/members`, { remove: ann.id, mode: 'review' }],
    [await site.person('viewer', 'menugate.groups.view'), `${group}/members`, { remove: ann.id }],
  ]) {
    await expectRefused(site, 403, () => client.post(path, fields))
  }
  for (const path of ['/staff', '/groups/1/members', '/groups/1/members/export'])
    expect((await lead.get(path)).statusCode).toBe(403)
  expect((await lead.get(`${group}/members?find=ann`)).statusCode).toBe(200)

  await admin.post(`${group}/leads`, { remove: lead.id })
  await expectRefused(site, 403, () => lead.post(`${group}/members`, { remove: ann.id }))
})

test("naming a lead, or taking over one's account, takes all the group's actions", async () => {
  const { site, admin, lead, ann, group } = await led()
  const clerk = await site.person('clerk', 'menugate.members.edit', 'menugate.staff.edit', 'menugate.data.import')
  await expectRefused(site, 403, () => clerk.post(`${group}/leads`, { names: 'clerk' }))
  await expectRefused(site, 403, () => clerk.post(`/staff/${lead.id}/password`, { password: PASSWORD }))
  await expectRefused(site, 403, () => clerk.post(`/staff/${lead.id}`, { dept: 'x' }))
  for (const files of [{ leads: 'groupname,name\nViewers,clerk' }, { staff: 'name,dept\nlead,x' }])
    await expectRefused(site, 403, () => preview(clerk, files))
  expect((await clerk.post(`/staff/${ann.id}/password`, { password: PASSWORD })).statusCode).toBe(303)

  await expectRefused(site, 409, () => admin.post('/groups/1/leads', { names: 'lead' }))
  await expectRefused(site, 422, () => admin.post('/groups/1', { groupname: 'Root', requestable: 'yes' }))
  site.sql.exec(`INSERT INTO menugate_lead (groupid, masterid) VALUES (1, ${lead.id})`)
  await expectRefused(site, 403, () => lead.post('/groups/1/members', { names: 'member' }))
})

test('a request goes from the 403 page to a lead, is decided once, and its outcome is shown', async () => {
  const { site, admin, lead, ann, groupId } = await led()
  const outsider = await site.person('outsider', 'menugate.members.edit')
  const ask = (client, more = {}) =>
    client.post('/account/requests', { group: groupId, reason: '<Stocktake>', days: 7, ...more })
  expect((await ann.get('/staff')).body).toContain('/account/requests?action=menugate.staff.view')
  expect((await ann.get('/audit')).body).not.toContain('/account/requests')
  for (const wrong of [{ group: lead.groupId }, { group: 1 }, { reason: '' }, { days: 0 }])
    await expectRefused(site, 422, () => ask(ann, wrong))
  await ask(ann)
  await expectRefused(site, 422, () => ask(ann))
  await ask(lead)
  expect(await Promise.all([admin, lead, outsider, ann].map(badge))).toEqual(['2', '1', undefined, undefined])
  expect((await lead.get('/requests')).body).toContain('&lt;Stocktake&gt;')
  expect((await ann.get('/requests')).statusCode).toBe(403)

  for (const [client, id] of [
    [ann, 1],
    [outsider, 1],
    [lead, 2],
  ])
    await expectRefused(site, 403, () => client.post(`/requests/${id}`, { decision: 'approved' }))
  await expectRefused(site, 404, () => lead.post('/account/requests/1/withdraw'))
  await Promise.all([lead, admin].map((client) => client.post('/requests/1', { decision: 'approved' })))
  await expectRefused(site, 303, () => admin.post('/requests/1', { decision: 'declined' }))
  expect(site.one("SELECT count(*) FROM menugate_audit WHERE kind = 'request.approved'")).toBe(1)
  const end = new Date(site.one('SELECT expires FROM mastergroup WHERE groupid = ? AND masterid = ?', groupId, ann.id))
  expect(Math.round((end - Date.now()) / DAY_MS)).toBe(7)
  expect([(await ann.get('/staff')).statusCode, (await ann.get('/account')).body]).toEqual([
    200,
    expect.stringContaining('Approved'),
  ])

  await admin.post('/requests/2', { decision: 'declined', note: 'Not needed' })
  expect((await lead.get('/account')).body).toMatch(/Declined.*Not needed/s)
  await ask(ann, { days: 1 })
  await lead.post('/requests/3', { decision: 'approved' })
  expect(new Date(site.one('SELECT max(expires) FROM mastergroup'))).toEqual(end)
  await ask(ann, { days: 'lasting' })
  await ann.post('/account/requests/4/withdraw')
  await expectRefused(site, 303, () => lead.post('/requests/4', { decision: 'approved' }))
})

test('asking is offered only while there is something to ask for, and past requests stay listed', async () => {
  const { site, admin, ann, group, groupId } = await led()
  const offers = (client) =>
    Promise.all(['/', '/account'].map(async (path) => (await client.get(path)).body.includes('Ask for access')))
  const bob = await site.person('bob')
  expect(await offers(bob)).toEqual([true, true])
  await ann.post('/account/requests', { group: groupId, reason: 'Cover', days: 7 })
  await admin.post(group, { groupname: 'Viewers', requestable: 'no' })
  expect(await offers(bob)).toEqual([false, false])
  expect((await bob.get('/account')).body).not.toContain('Your requests')
  expect((await ann.get('/account')).body).toMatch(/Your requests.*Cover/s)
})
