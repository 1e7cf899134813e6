import { expect, test } from 'vitest'
import { NEW } from '../../access/new-ids.js'
import { operator } from '../../changes/actor.js'
import { commit, write } from '../../changes/write.js'
import { expectRefused, hidden } from '../../test-support/app.js'
import { company, countOf, mainOf, rowOf } from '../../test-support/reviews.js'
import { importFiles } from '../../test-support/transfer.js'
import { commitRecords } from '../directory/records.js'

/** A refusal leaves the review alone too. */
async function refused(site, status, attempt) {
  const items = () => site.sql.rows('SELECT * FROM menugate_review_item ORDER BY id')
  const before = items()
  const response = await expectRefused(site, status, attempt)
  expect(items()).toEqual(before)
  return response
}
const tickedIn = ({ body }) =>
  [...body.matchAll(/name="(keep|remove)" value="(\d+)"[^>]* checked/g)].map(([, answer, id]) => `${answer} ${id}`)

test('leads review their group, a group with no lead falls back, and nobody reviews themselves', async () => {
  const { site, admin, lead, id, sales, stock, start } = await company()
  const clerk = await site.person('clerk', 'menugate.members.edit', 'stock.view')
  const stranger = await site.person('stranger')
  await admin.post(`/groups/${sales}/members`, { names: 'lead' })
  const review = await start([1, sales, stock], { fallback: 'CLERK' })

  // The clerk may not manage Sales, so its lead's own membership passes on to the administrator.
  expect(await Promise.all([lead, clerk, admin, stranger].map(countOf))).toEqual([3, 2, 1, 0])
  for (const [client, group, member] of [
    [lead, sales, lead.id],
    [lead, stock, id('dee')],
    [clerk, sales, id('ann')],
    [admin, sales, id('ann')],
    [admin, stock, id('dee')],
    [admin, 1, admin.id],
    [stranger, sales, id('ann')],
  ])
    for (const answer of ['keep', 'remove'])
      await refused(site, 403, () => client.post(review.of(group), { [answer]: member }))
  expect(rowOf(await lead.get(review.of(sales)), 'lead')).toContain('Nobody reviews themselves. Waits for somebody')
  expect(mainOf(await admin.get(review.path))).toContain('Nobody may decide about 1 membership')
  expect(rowOf(await admin.get(review.of(1)), 'root')).toContain('Nobody may decide this.')

  await lead.post(review.of(sales), { rest: 'keep' })
  await admin.post(review.of(sales), { keep: lead.id })
  expect(Object.values(await review.rows()).map(({ name, reviewer }) => `${name} ${reviewer}`)).toEqual([
    ...['ann lead', 'bob lead', 'cy lead', 'lead root'],
    ...['bob ', 'dee ', 'root '],
  ])

  // Asked anew each time: the fallback loses the right, a lead is named, and a second administrator arrives.
  await admin.post(`/groups/${clerk.groupId}/actions`, { shown: 'stock.view' })
  await refused(site, 403, () => clerk.post(review.of(stock), { keep: id('dee') }))
  expect(await Promise.all([lead, clerk, admin].map(countOf))).toEqual([0, 0, 2])
  await admin.post(`/groups/${stock}/leads`, { names: 'stranger' })
  const second = await site.admin('second')
  expect(await Promise.all([stranger, admin, second].map(countOf))).toEqual([2, 0, 1])
  expect((await second.post(review.of(1), { keep: admin.id })).statusCode).toBe(303)
  await admin.post(`/staff/${stranger.id}/disable`)
  expect(await countOf(admin)).toBe(2)
})

test('a removal holds on the next request and names its event, and a refused one costs no tick', async () => {
  const { site, admin, lead, id, sales, start, lastRemoval } = await company()
  const viewer = await site.person('viewer')
  const temp = await site.admin('temp')
  await admin.post(`/groups/${sales}/actions`, { action: 'menugate.staff.view' })
  await admin.post(`/groups/${sales}/members`, { names: 'viewer root' })
  await admin.post('/groups/1/members', { names: 'temp', expires: '2090-01-01' })
  const review = await start([1, sales])

  const form = { keep: id('ann'), remove: [viewer.id], note: 'Left', [`note-${id('ann')}`]: '=Still <here>' }
  const overreach = await refused(site, 403, () =>
    lead.post(review.of(sales), { ...form, remove: [viewer.id, admin.id] }),
  )
  expect(mainOf(overreach)).toContain('Nothing was saved. Only a super administrator decides about another: root')
  expect(tickedIn(overreach)).toEqual([`keep ${id('ann')}`, `remove ${viewer.id}`])
  expect(overreach.body).toContain('value="=Still &lt;here&gt;"')
  const lockOut = await refused(site, 409, () => temp.post(review.of(1), { remove: admin.id }))
  expect([mainOf(lockOut), tickedIn(lockOut)]).toEqual([
    expect.stringContaining('no super administrator who can sign in'),
    [`remove ${admin.id}`],
  ])
  for (const wrong of [
    {},
    { keep: 'x' },
    { keep: id('dee') },
    { keep: id('ann'), remove: id('ann') },
    { keep: id('ann'), note: 'x'.repeat(501) },
    { keep: Array(10_001).fill(id('ann')) },
  ])
    await refused(site, 422, () => lead.post(review.of(sales), wrong))

  expect((await viewer.get('/staff')).statusCode).toBe(200)
  expect((await lead.post(review.of(sales), form)).statusCode).toBe(303)
  expect((await viewer.get('/staff')).statusCode).toBe(403)
  expect(await review.rows()).toMatchObject({
    'Sales ann': { decision: 'keep', reviewer: 'lead', note: "'=Still <here>", outcome: 'member', event: '' },
    'Sales viewer': { decision: 'remove', note: 'Left', outcome: 'gone', event: lastRemoval('viewer') },
  })
  expect(site.one('SELECT actorname FROM menugate_audit WHERE id = ?', Number(lastRemoval('viewer')))).toBe('lead')
  expect(mainOf(await admin.get('/audit?kind=review.decided'))).toMatch(
    /lead decided .* Kept: ann To be removed: viewer/,
  )
  await refused(site, 303, () => lead.post(review.of(sales), { keep: id('ann'), remove: viewer.id }))
  await refused(site, 409, () => lead.post(review.of(sales), { keep: viewer.id }))
})

test('no reviewer undoes a decision that they have not seen', async () => {
  const { site, admin, lead, id, sales, start } = await company()
  const other = await site.person('other')
  await admin.post(`/groups/${sales}/leads`, { names: 'other' })
  const review = await start()
  const page = review.of(sales)
  await lead.post(page, { keep: [id('ann'), id('cy')] })

  const form = { remove: id('ann'), keep: [id('bob'), id('cy')] }
  const stale = await refused(site, 409, () => other.post(page, form))
  expect(rowOf(stale, 'ann')).toContain('Kept lead')
  expect(tickedIn(stale)).toHaveLength(3)
  await other.post(page, { ...form, shown: hidden(stale, 'shown') })
  expect(Object.values(await review.rows()).map(({ decision, reviewer }) => `${decision} ${reviewer}`)).toEqual([
    ...['remove other', 'keep other', 'keep lead'],
    ...['unanswered ', 'unanswered '],
  ])

  // Sending the same form again must not undo what an administrator has done since.
  await admin.post(`/groups/${sales}/members`, { names: 'ann' })
  await refused(site, 303, () => other.post(page, form))
  const again = await other.get(page)
  expect(rowOf(again, 'ann')).toContain('Not yet removed Added again by hand.')
  await other.post(page, { remove: id('ann'), shown: hidden(again, 'shown') })
  expect(rowOf(await other.get(page), 'ann')).toContain('Removed Audit event')
})

test('what a directory or a condition keeps stays open until it is gone, however that happens', async () => {
  const { site, admin, lead, id, sales, start, lastRemoval } = await company()
  const sync = (groups) =>
    write({ db: site.db, actor: { kind: 'source', source: 'ldap', name: 'Directory' } }, null, (transaction) =>
      commitRecords(transaction, { source: 'ldap', realm: '' }, [{ subject: 'e', profile: { name: 'eve' }, groups }]),
    )
  await commit(
    { db: site.db, actor: operator },
    {
      mappings: [{ op: 'create', id: NEW, values: { source: 'ldap', external: 'cn=sales', groupId: sales } }],
      conditions: [{ op: 'create', id: NEW, values: { groupId: sales, field: 'dept', value: 'Sales' } }],
    },
  )
  await sync(['cn=sales'])
  const review = await start([sales])
  await lead.post(review.of(sales), { remove: ['ann', 'bob', 'cy', 'eve'].map(id) })

  const page = await lead.get(review.of(sales))
  expect(mainOf(page)).toContain('0 of 4 settled')
  expect(rowOf(page, 'eve')).toContain('Not yet removed The directory keeps this membership. It stays open')
  expect(await review.rows()).toMatchObject({
    'Sales ann': { reasons: 'hand; condition', keptby: 'condition', outcome: 'member', event: '' },
    'Sales eve': { reasons: 'ldap', keptby: 'ldap', outcome: 'member' },
  })

  await sync([])
  await admin.post(`/staff/${id('ann')}`, { name: 'ann', dept: 'Store' })
  await admin.post(`/staff/${id('bob')}/delete`)
  const expected = {
    ...Object.fromEntries(
      ['ann', 'bob', 'eve'].map((name) => [`Sales ${name}`, { outcome: 'gone', keptby: '', event: lastRemoval(name) }]),
    ),
    'Sales cy': { decision: 'remove', outcome: 'member', keptby: 'condition', event: '' },
  }
  expect(await review.rows()).toMatchObject(expected)
  expect(mainOf(await admin.get(`${review.path}/close`))).toContain('1 removal will be recorded as not carried out')
  await admin.post(`${review.path}/close`)
  await admin.post(`/staff/${id('cy')}/delete`)
  expect(await review.rows()).toMatchObject(expected)
})

test('the facts stand beside each member, and the rest of a filtered list is decided in bulk', async () => {
  const { site, admin, lead, id, sales, stock, start } = await company()
  await admin.post(`${(await start([sales])).path}/close`)
  // The move and the joining are one save, so dee has not moved since.
  await importFiles(site, {
    staff: `name,dept,groups\ndee,Sales,Sales;Stock\nann,Finance,Sales`,
    grants: 'groupname,action\nStock,orders.approve',
  })
  await admin.post('/conflicts', { action: 'orders.view', otheraction: 'orders.approve' })
  const plain = Array.from({ length: 60 }, (_, index) => `u${index},Stock`)
  await importFiles(site, { staff: ['name,groups', ...plain].join('\n') })
  const review = await start()
  await admin.post(`/staff/${id('cy')}/disable`)
  await admin.post(`/groups/${sales}/actions`, { action: 'menugate.audit.view' })
  site.sql.exec("UPDATE master SET lastsignin = '2020-03-04T05:06:00.000+00:00' WHERE name = 'bob'")

  const page = await lead.get(review.of(sales))
  expect(mainOf(page)).toMatch(/held 2 actions when .* since then: menugate.audit.view/)
  expect(rowOf(page, 'ann')).toContain('Finance Changed department Has never signed in Was in Sales on joining')
  expect(rowOf(page, 'bob')).toContain('Sales Long unused Duties conflict Last sign-in Mar 4, 2020')
  expect(rowOf(page, 'cy')).toContain('Sales Disabled Has never')
  expect(rowOf(page, 'dee')).toContain('Sales Duties conflict New since the last review')

  const confirmation = await refused(site, 200, () =>
    admin.post(`${review.of(stock)}?flag=any`, { rest: 'remove', keep: id('dee'), note: 'Apart' }),
  )
  expect(mainOf(confirmation)).toMatch(/bob Loses orders.approve/)
  expect(['keep', 'remove', 'note'].map((name) => hidden(confirmation, name))).toEqual([
    `${id('dee')}`,
    `${id('bob')}`,
    'Apart',
  ])
  await admin.post(`${review.of(stock)}?flag=none`, { rest: 'keep', remove: id('u7') })
  expect(mainOf(await admin.get(review.of(stock)))).toMatch(/59 kept, 1 removed.*60 of 62 settled.* Decision bob /)
})

test('names, and the other ways to the same actions, are shown only to somebody who could look them up', async () => {
  const { site, admin, lead, id, sales, stock, start } = await company()
  const runner = await site.person('runner', 'menugate.reviews.edit')
  const review = await start()
  await lead.post(review.of(sales), { remove: id('bob') })

  expect(rowOf(await admin.get(review.of(sales)), 'bob')).toContain('Also holds 1 of its actions through Stock.')
  expect(rowOf(await lead.get(review.of(sales)), 'bob')).toContain('Also holds 1 of its actions through 1 other group.')
  for (const path of ['/reviews', review.path, review.of(sales)])
    expect(mainOf(await lead.get(path))).not.toMatch(/Stock|dee/)
  for (const path of [review.of(stock), `${review.path}/report`, `${review.path}/export`, '/reviews/new'])
    expect((await lead.get(path)).statusCode).toBe(403)

  for (const path of ['/reviews', review.path, `${review.path}/report`, `${review.path}/close`]) {
    const page = await runner.get(path)
    expect([page.statusCode, mainOf(page)]).toEqual([200, expect.not.stringMatching(/\b(ann|bob|cy|dee)\b/)])
  }
  expect(rowOf(await runner.get(`${review.path}/report`), 'Sales')).toBe('Sales 3 0 1 0 0 2')
  for (const path of [review.of(sales), `${review.path}/export`]) expect((await runner.get(path)).statusCode).toBe(403)
  const [member, other] = [id('ann'), id('dee')].map((keep) => () => runner.post(review.of(sales), { keep }))
  expect(mainOf(await refused(site, 403, member)).replace(/\d+/g, '')).toBe(
    mainOf(await refused(site, 403, other)).replace(/\d+/g, ''),
  )
  const stranger = await site.person('stranger', 'menugate.staff.view')
  for (const path of ['/reviews', review.path, review.of(sales)])
    expect((await stranger.get(path)).statusCode).toBe(403)
})

test('a page that the menu links twice is marked once', async () => {
  const { admin, lead, sales, start } = await company()
  await start()
  const marked = async (client, path) =>
    [.../<nav id="menu".*?<\/nav>/s.exec((await client.get(path)).body)[0].matchAll(/aria-current[^>]*>([^<]*)/g)].map(
      ([, name]) => name.trim(),
    )
  expect([
    await marked(admin, '/reviews'),
    await marked(lead, '/reviews'),
    await marked(lead, `/groups/${sales}/members`),
  ]).toEqual([['Access reviews'], ['Your reviews'], ['Sales']])
})
