import { expect, test } from 'vitest'
import { startNoticedApp } from '../../test-support/noticed-app.js'
import { inDays, mainOf } from '../../test-support/reviews.js'
import { sweep } from '../sweep/sweep.js'

test('reviewers hear that a review has begun, and once more when it is nearly due and they have not finished', async () => {
  const site = await startNoticedApp({ timeZone: 'UTC' })
  const { admin } = site
  const [ann, bob, quick] = [await site.person('ann'), await site.person('bob'), await site.person('quick')]
  await site.person('slow')
  await admin.post(`/groups/${ann.groupId}/leads`, { names: 'quick' })
  await admin.post(`/groups/${bob.groupId}/leads`, { names: 'slow' })
  await site.sent()

  await admin.post('/reviews/new', { reviewname: 'Q1', group: [ann.groupId, bob.groupId], due: inDays(5) })
  await sweep(site.db)
  const begun = await site.sent()
  expect(begun.subjects).toEqual(['quick', 'slow'].map((name) => `${name}: The access review “Q1” waits for you`))
  expect(begun.chat).toMatch(/“Q1” has begun, with 2 memberships.*gate.example.com\/reviews\/1/s)
  expect(begun.chat).not.toMatch(/ann|bob|quick|slow/)

  await quick.post(`/reviews/1/groups/${ann.groupId}`, { keep: ann.id })
  site.sql.exec("UPDATE menugate_review SET due = '2020-01-02T00:00:00.000+00:00'")
  await Promise.all([sweep(site.db), sweep(site.db)])
  const due = await site.sent()
  expect(due.subjects).toEqual([expect.stringMatching(/^slow: The access review “Q1” is due on Jan 1, 2020/)])
  expect(due.chat.match(/has 1 membership unanswered/g)).toHaveLength(1)
  expect(mainOf(await admin.get('/'))).toContain('1 access review is overdue')

  await admin.post('/reviews/new', { reviewname: 'Urgent', group: bob.groupId, due: inDays(1) })
  await sweep(site.db)
  expect((await site.sent()).subjects).toEqual(['slow: The access review “Urgent” waits for you'])
})

test('what has not gone out when a review closes never does, and other reviews’ notices still go', async () => {
  const site = await startNoticedApp()
  const { admin } = site
  const { groupId } = await site.person('ann')
  await site.sent()
  for (const reviewname of ['Q1', '"path":"/reviews/1"'])
    await admin.post('/reviews/new', { reviewname, group: groupId, due: inDays(5) })
  await admin.post('/reviews/1/close')
  const { subjects, chat } = await site.sent()
  expect(subjects).toEqual(['root: The access review “"path":"/reviews/1"” waits for you'])
  expect(chat).toContain('/reviews/2')
  expect(chat).not.toContain('Q1')
})
