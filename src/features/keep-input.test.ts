import { expect, test } from 'vitest'
import { expectRefused, startApp } from '../test-support/app.js'

test('a form that the rules forbid comes back as it was typed, with the reason', async () => {
  const site = await startApp()
  const admin = await site.admin()
  const temp = await site.person('temp', 'menugate.staff.edit', 'menugate.members.edit')
  const bob = await site.person('bob')
  await admin.post(`/groups/${temp.groupId}/members`, { names: 'temp', expires: '2099-01-01' })

  const typed = { truename: 'Long Thought', group: temp.groupId }
  const ticked = new RegExp(`value="Long Thought".*name="group" value="${temp.groupId}" checked`, 's')
  for (const [path, fields, kept] of [
    ['/staff/new', { name: 'ann', ...typed }, ticked],
    [`/staff/${bob.id}`, { name: 'bob', ...typed }, ticked],
    [`/groups/${temp.groupId}/members`, { names: 'bob' }, />bob<\/textarea>/],
    [`/groups/${temp.groupId}/leads`, { names: 'bob' }, /name="names"[^>]* value="bob"/],
  ]) {
    const { body } = await expectRefused(site, 403, () => temp.post(path, fields))
    expect(body, path).toMatch(kept)
    expect(body, path).toContain('only until a date')
  }
})
