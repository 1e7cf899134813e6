import { expect, test } from 'vitest'
import { expectRefused, startApp } from '../../test-support/app.js'
import { exportFiles, faultsOf, importFiles } from '../../test-support/transfer.js'

test('no path brings two duties together, and those already together are listed', async () => {
  const site = await startApp()
  const admin = await site.admin()
  site.addActions('pay.create', 'pay.approve')
  const [ann, bob] = [await site.person('ann', 'pay.create'), await site.person('bob', 'pay.approve')]
  const old = await site.person('old', 'pay.create', 'pay.approve')
  await admin.post('/conflicts', { action: 'pay.create', otheraction: 'pay.approve' })
  for (const otheraction of ['pay.create', 'pay.approve', 'missing'])
    await expectRefused(site, 422, () => admin.post('/conflicts', { action: 'pay.approve', otheraction }))
  expect((await admin.get('/conflicts')).body).toMatch(/already hold both.*>old<.*Actions of old/s)

  await admin.post(`/groups/${bob.groupId}`, { groupname: 'Approvers', requestable: 'yes' })
  await ann.post('/account/requests', { group: bob.groupId, reason: 'Holiday cover', days: 7 })
  await admin.post(`/staff/${ann.id}/disable`)
  for (const [path, fields] of [
    [`/groups/${bob.groupId}/members`, { names: 'ann' }],
    [`/groups/${ann.groupId}/actions`, { action: 'pay.approve' }],
    [`/staff/${ann.id}`, { group: bob.groupId }],
    ['/staff', { group: bob.groupId, add: ann.id }],
    ['/staff/new', { name: 'ann2', group: [ann.groupId, bob.groupId] }],
    ['/requests/1', { decision: 'approved' }],
  ]) {
    expect((await expectRefused(site, 409, () => admin.post(path, fields))).body, path).toMatch(
      /ann2?: pay.approve \(.+\) \+ pay.create \(Actions of ann\)/,
    )
  }
  expect(
    await faultsOf(site, {
      members: 'name,groupname\nold,Approvers\nann,Approvers',
      grants: 'groupname,action\nApprovers,pay.create',
    }),
  ).toEqual(['members:3 dutiesApart', 'grants:2 dutiesApart'])

  // Neither swapping one duty for the other, nor a change to somebody already listed, brings anything together.
  expect((await admin.post(`/staff/${ann.id}`, { shown: ann.groupId, group: bob.groupId })).statusCode).toBe(303)
  expect((await admin.post(`/groups/${bob.groupId}/members`, { add: old.id })).statusCode).toBe(303)
  const copy = await startApp()
  await importFiles(copy, await exportFiles(site))
  expect(await exportFiles(copy)).toEqual(await exportFiles(site))
})

test('group 1 is exempt, but is no way round', async () => {
  const site = await startApp()
  const [admin, other] = [await site.admin(), await site.admin('other')]
  site.addActions('a', 'b')
  const groups = [(await site.person('ann', 'a')).groupId, (await site.person('bob', 'b')).groupId]
  await admin.post('/conflicts', { action: 'a', otheraction: 'b' })
  expect((await admin.post(`/staff/${other.id}`, { group: groups })).statusCode).toBe(303)
  expect((await admin.get('/conflicts')).body).not.toContain('already hold both')
  await expectRefused(site, 409, () => admin.post('/groups/1/members', { remove: other.id }))
  await expectRefused(site, 409, () => admin.post('/groups/1/members', { add: other.id, expires: '2090-01-01' }))

  await admin.post(`/actions/${site.one("SELECT actionid FROM action WHERE action = 'a'")}/delete`)
  expect(site.all("SELECT target FROM menugate_audit WHERE kind = 'conflict.deleted'")).toEqual(['a + b'])
  expect((await admin.post('/groups/1/members', { remove: other.id })).statusCode).toBe(303)
})

test('an existing conflict can be shortened but not prolonged, and never keeps somebody in group 1', async () => {
  const site = await startApp()
  const admin = await site.admin()
  site.addActions('a', 'b')
  const [ann, { groupId }] = [await site.person('ann', 'a'), await site.person('bob', 'b')]
  const join = (id, expires) => admin.post(`/groups/${id}/members`, { names: 'ann', expires })
  for (const id of [groupId, 1]) await join(id, '2090-01-01')
  await admin.post('/conflicts', { action: 'a', otheraction: 'b' })
  await expectRefused(site, 409, () => join(groupId, '2091-01-01'))
  expect(await faultsOf(site, { members: 'name,groupname,expires\nann,Actions of bob,' })).toEqual([
    'members:2 dutiesApart',
  ])
  expect((await join(groupId, '2089-01-01')).statusCode).toBe(303)
  expect((await admin.post(`/groups/${groupId}/members`, { remove: ann.id, mode: 'review' })).body).toContain(
    'only until another membership ends',
  )
  expect((await admin.post('/groups/1/members', { remove: ann.id })).statusCode).toBe(303)
})

test('among many actions, both fields share one list to choose from', async () => {
  const site = await startApp()
  const admin = await site.admin()
  const offers = async () =>
    (await admin.get('/conflicts')).body.split('<option value="menugate.staff.view"').length - 1
  expect(await offers()).toBe(2)
  site.addActions(...Array.from({ length: 300 }, (_, index) => `a${index}`))
  expect(await offers()).toBe(1)
  const { body } = await expectRefused(site, 422, () => admin.post('/conflicts', { action: 'a1', otheraction: 'a 2' }))
  expect(body.match(/value="[^"]*"(?= autocomplete="off" list="actions")/g)).toEqual(['value="a1"', 'value="a 2"'])

  site.sql.exec(`UPDATE action SET actionname = 'Pay' WHERE action = 'a1';
    UPDATE action SET actionname = 'Twin' WHERE action IN ('a2', 'a3');
    UPDATE action SET actionname = 'a5' WHERE action = 'a4'`)
  const twins = await expectRefused(site, 422, () => admin.post('/conflicts', { action: 'Twin', otheraction: 'a5' }))
  expect(twins.body).toContain('This action: ')
  await admin.post('/conflicts', { action: 'Pay', otheraction: 'a5' })
  expect(site.sql.rows('SELECT action, otheraction FROM menugate_conflict')).toEqual([
    { action: 'a1', otheraction: 'a5' },
  ])
})
