import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { operator } from '../../changes/actor.js'
import { write } from '../../changes/write.js'
import { readSettings } from '../../db/settings.js'
import { expectRefused, PASSWORD, startApp } from '../../test-support/app.js'
import { run } from '../../test-support/command.js'
import { tempDatabase, tempFolder } from '../../test-support/databases.js'
import { LONG_AGO, PUBLIC_URL, sendFrom, startNoticedApp } from '../../test-support/noticed-app.js'
import { importFiles } from '../../test-support/transfer.js'
import { queueNotice } from './queue.js'
import { keepUp } from './upkeep.js'

const inDays = (days) => `'${new Date(Date.now() + days * 86_400_000).toISOString().replace('Z', '+00:00')}'`
const upkeep = async ({ db }) => keepUp(db, await readSettings(db.read))
const record = ({ db }, event) => write({ db, actor: operator }, null, async ({ log }) => log.record(event))

/** ann may ask for a group that lee leads. */
async function withGroup(name = 'Sales') {
  const site = await startNoticedApp()
  const [ann, lee] = [await site.person('ann'), await site.person('lee')]
  site.sql.exec(`INSERT INTO groupmanager (groupname, requestable) VALUES ('${name}', true)`)
  const group = site.one('SELECT max(groupid) FROM groupmanager')
  site.sql.exec(`INSERT INTO menugate_lead (groupid, masterid) VALUES (${group}, ${lee.id})`)
  const ask = async (reason = 'month end') => {
    expect((await ann.post('/account/requests', { group, reason, days: 'lasting' })).statusCode).toBe(303)
    return `/requests/${site.one('SELECT max(id) FROM menugate_request')}`
  }
  return { site, ann, lee, group, ask }
}

test('nothing is queued until a channel is set up', async () => {
  const site = await startApp()
  const admin = await site.admin()
  site.sql.exec(`UPDATE master SET email = 'root@example.com'`)
  await admin.post('/account/password', { current: PASSWORD, password: 'copper kettle meadow' })
  await site.admin('second')
  site.sql.exec(`UPDATE mastergroup SET expires = ${inDays(1)} WHERE name = 'second'`)
  await site.db.transaction((tx) => queueNotice(tx, { to: [admin.id], key: 'notice.test' }))
  await upkeep(site)
  expect(site.all('SELECT id FROM menugate_notice UNION SELECT id FROM menugate_announced')).toEqual([])
})

test('a request reaches its lead and its outcome the requester, each in their language, and the room hears no name', async () => {
  const { site, ann, lee, ask } = await withGroup()
  site.sql.exec(`UPDATE master SET language = 'zh-CN' WHERE id = ${ann.id}`)
  const request = await ask()
  const asked = await site.sent()
  expect(asked.subjects).toEqual(['lee: ann asks to join Sales'])
  expect(asked.mails[0]).toMatchObject({
    secure: true,
    text: expect.stringContaining(`Reason: month end\n${PUBLIC_URL}/requests\n`),
  })
  expect(asked.chat).toBe(`Menugate\nA request to join Sales waits for a decision\n${PUBLIC_URL}/requests`)

  await lee.post(request, { decision: 'declined', note: '下月再说' })
  const declined = await site.sent()
  expect(declined.subjects).toEqual(['ann: 您加入“Sales”的申请已被拒绝'])
  expect(declined.mails[0].text).toContain('备注：下月再说')
  expect(declined.chat).toBe('Menugate\nA request to join Sales was declined')
  await lee.post(await ask(), { decision: 'approved' })
  expect((await site.sent()).mails[0].text).toMatch(/^您加入“Sales”的申请已获批准\nhttp/)
})

test('rule 8: only those who may decide hear of a request, and only while they still may', async () => {
  const { site, lee, group, ask } = await withGroup()
  site.addActions('orders')
  site.sql.exec(`INSERT INTO actiongroup (action, groupid) VALUES ('orders', ${group})`)
  await site.person('able', 'menugate.members.edit', 'orders')
  await site.person('unable', 'menugate.members.edit')
  const request = await ask()
  site.sql.exec(`DELETE FROM menugate_lead WHERE masterid = ${lee.id}`)
  expect((await site.sent()).subjects).toEqual([])

  site.sql.exec("UPDATE menugate_request SET status = 'withdrawn'")
  expect(await ask()).not.toBe(request)
  expect((await site.sent()).subjects).toEqual(['able: ann asks to join Sales', 'root: ann asks to join Sales'])
})

test("users' text starts no header, line or mention", async () => {
  const { site, ann, ask } = await withGroup('@all <at user_id="all">x</at> =?UTF-8?B?SGk=?=')
  site.sql.exec(`UPDATE master SET truename = 'A\r\nBcc: eve@example.com' WHERE id = ${ann.id};
    INSERT INTO master (name, email) VALUES ('two', 'a@example.com, eve@example.com');
    INSERT INTO menugate_lead (groupid, masterid) SELECT groupid, (SELECT max(id) FROM master) FROM menugate_lead`)
  await ask('<b>now</b>')
  const { mails, chat } = await site.sent()
  expect(mails.map(({ to }) => to)).toEqual(['lee@example.com'])
  expect(mails[0].subject).toContain(
    'A Bcc: eve@example.com (ann) asks to join @all <at user_id="all">x</at> =\u200b?UTF-8',
  )
  expect(mails[0].head).toContain('Content-Type: text/plain')
  expect(mails[0].head).not.toMatch(/^Bcc/m)
  expect(chat).toContain('＠all ＜at user_id="all"＞x＜/at＞')
})

test('a changed password or second step is told to its owner alone, and a refused change to nobody', async () => {
  const site = await startNoticedApp()
  const ann = await site.person('ann')
  await site.admin.post(`/staff/${ann.id}/password`, { password: 'copper kettle meadow' })
  expect(await site.sent()).toMatchObject({ subjects: ['ann: Your password was changed'], chat: undefined })
  await site.admin.post(`/staff/${ann.id}/password`, { mode: 'link' })
  const { subjects, mails } = await site.sent()
  expect([subjects, mails[0].text.includes('token')]).toEqual([['ann: Your password was reset'], false])

  site.sql.exec(`INSERT INTO menugate_credential (masterid, kind) VALUES (${ann.id}, 'totp')`)
  expect((await run(site.url, ['reset-second-step', 'ann'])).status).toBe(0)
  expect((await site.sent()).subjects).toEqual(['ann: The second step of your sign-in was changed'])

  const undone = write({ db: site.db, actor: operator }, null, async ({ commit }) => {
    await commit({ passwords: [{ masterId: ann.id, hash: null, cause: 'reset' }] })
    throw new Error('undone')
  })
  await expect(undone).rejects.toThrow('undone')
  expect((await site.sent()).subjects).toEqual([])
})

test('many new super administrators are one notice, and many notices one message', async () => {
  const site = await startNoticedApp()
  await site.person('ann', 'menugate.directory.edit')
  const names = Array.from({ length: 25 }, (_, index) => `boss${index}`)
  await importFiles(site, {
    staff: ['name', ...names].join('\n'),
    members: ['name,groupname', ...names.map((name) => `${name},Super administrators`)].join('\n'),
  })
  const { subjects, mails, chat } = await site.sent()
  expect(subjects).toEqual(['root: 25 new super administrators'])
  expect(mails[0].text).toMatch(/Added: boss.* … \(\+5\)/)
  expect(chat).toBe(`Menugate\n25 people joined the super administrators\n${PUBLIC_URL}/groups/1/members`)

  await record(site, { kind: 'sync.held' })
  await record(site, { kind: 'sync.failed', after: { syncCause: 'dc.internal is down' } })
  const sync = await site.sent()
  expect(sync.subjects).toEqual(['ann: 2 notices', 'root: 2 notices'])
  expect(sync.chat).toMatch(/is held until.*\n.*\/directory\nThe directory sync is failing\n\S*$/)

  await site.db.transaction(async (tx) => {
    for (let index = 0; index < 45; index++) {
      const message = { key: 'notice.requestWaits', values: { group: `${'组'.repeat(40)}${Math.max(index, 2)}` } }
      await queueNotice(tx, { to: [site.admin.id], ...message, chat: message })
    }
  })
  const digest = await site.sent()
  expect([digest.subjects, digest.mails[0].text.includes('… and 15 more')]).toEqual([['root: 45 notices'], true])
  expect(digest.chat).toMatch(/decision \(×3\)\n.*… and \d+ more$/s)
  expect(Buffer.byteLength(digest.chat)).toBeLessThanOrEqual(2048)
})

test('each end is announced once, also after a restore, and old rows are swept', async () => {
  const { site, ann, lee, group } = await withGroup()
  site.sql.exec(
    `INSERT INTO mastergroup (masterid, groupid, expires) VALUES (${ann.id}, ${group}, ${inDays(2)}), (${lee.id}, ${group}, ${inDays(8)})`,
  )
  await Promise.all([upkeep(site), upkeep(site)])
  const { subjects, chat } = await site.sent()
  expect(subjects).toEqual([
    expect.stringMatching(/^ann: Your membership of Sales ends on \w+ \d+, 20/),
    'lee: 1 membership of Sales will end within 7 days',
  ])
  expect(chat).toContain('\n1 membership will end within 7 days\n')

  await site.db.transaction((tx) => queueNotice(tx, { to: [lee.id], key: 'notice.test' }))
  const [file, url] = [join(tempFolder(), 'backup'), tempDatabase()]
  await run(site.url, ['backup', file])
  await run(url, ['restore', file])
  const copy = await startApp({ url })
  await upkeep(copy)
  await sendFrom(copy)
  expect(site.smtp.mails.splice(0).map(({ subject }) => subject)).toEqual([expect.stringContaining('This is a test')])

  site.sql.exec(
    `UPDATE menugate_notice SET createdate = ${LONG_AGO}; INSERT INTO menugate_announced (name, expires) VALUES ('past', ${LONG_AGO})`,
  )
  await upkeep(site)
  expect([site.all('SELECT id FROM menugate_notice'), site.all('SELECT id FROM menugate_announced').length]).toEqual([
    [],
    1,
  ])
  site.sql.exec(`UPDATE mastergroup SET expires = ${inDays(3)} WHERE masterid = ${ann.id} AND groupid = ${group}`)
  await upkeep(site)
  expect((await site.sent()).subjects).toHaveLength(2)
})

test('an emailed link is never stored, works once, and is not sent if another has replaced it', async () => {
  const site = await startNoticedApp()
  const ann = await site.person('ann')
  const path = `/staff/${ann.id}/password`
  expect((await site.admin.get(path)).body).toContain('ann@example.com')
  await site.admin.post(path, { mode: 'email' })
  await site.admin.post(path, { mode: 'email' })
  site.smtp.refusals.set('DATA', 451)
  await site.sent()
  site.smtp.refusals.clear()
  await site.admin.post('/settings/mail', { undelivered: 'retry' })
  const { subjects, mails, chat } = await site.sent()
  expect([subjects, chat]).toEqual([['ann: Set your password'], undefined])

  const [, token] = mails[0].text.match(new RegExp(`^${PUBLIC_URL}/password\\?token=(.+)$`, 'm'))
  const tables = ['notice', 'link', 'audit'].map((table) => `SELECT * FROM menugate_${table}`)
  expect(JSON.stringify(site.sql.rowsOfEach(tables))).not.toContain(token)
  const redeem = () => site.visitor().post('/password', { token, password: 'copper kettle meadow' })
  expect([(await redeem()).statusCode, (await redeem()).statusCode]).toEqual([303, 404])

  const helper = await site.person('helper', 'menugate.staff.edit')
  await expectRefused(site, 403, () => helper.post(`/staff/${site.admin.id}/password`, { mode: 'email' }))
  site.sql.exec(`UPDATE master SET email = NULL WHERE id = ${ann.id}`)
  expect((await site.admin.get(path)).body).not.toContain('value="email"')
  await expectRefused(site, 422, () => site.admin.post(path, { mode: 'email' }))
})

test('links come from the public URL only', async () => {
  const site = await startNoticedApp({ publicUrl: undefined })
  const ann = await site.person('ann')
  const refused = await expectRefused(site, 422, () => site.admin.post(`/staff/${ann.id}/password`, { mode: 'email' }))
  expect(refused.body).toContain('MENUGATE_PUBLIC_URL')
  await site.admin.post(`/staff/${ann.id}/password`, { password: 'copper kettle meadow' })
  expect((await site.sent()).mails[0].text).not.toMatch(/http|\/account/)
})

test('after an import, the page and the command email links, and give the rest as a file', async () => {
  const site = await startNoticedApp()
  await importFiles(site, { staff: 'name,email\nann,ann@example.com\nbob,' })
  const range = { first: site.admin.id + 1, last: site.admin.id + 2 }
  const { headers } = await site.admin.post('/staff/links', { ...range, mode: 'email' })
  expect((await site.admin.get(headers.location)).body).toContain('1 new person has no email address')
  const rest = await site.admin.post('/staff/links', { ...range, unaddressed: 'yes' })
  expect(rest.body.match(/^\w+(?=,.*token=)/gm)).toEqual(['bob'])
  expect((await site.sent()).subjects).toEqual(['ann: Set your password'])

  const [staff, links] = ['staff.csv', 'links.csv'].map((name) => join(tempFolder(), name))
  writeFileSync(staff, 'name,email,groups\ncat,cat@example.com,Super administrators\ndan,,')
  const { output } = await run(site.url, ['import', staff, '--email-links', '--links', links])
  expect(output).toContain('Queued 1 one-time link')
  expect(readFileSync(links, 'utf8').match(/^\w+(?=,.*token=)/gm)).toEqual(['dan'])
  expect((await site.sent()).subjects.sort()).toEqual([
    'cat: 1 new super administrator',
    'cat: Set your password',
    'root: 1 new super administrator',
  ])
})

test('nobody is asked to decide a request that has been decided or withdrawn', async () => {
  const { site, ann, lee, ask } = await withGroup()
  await lee.post(await ask(), { decision: 'declined' })
  expect(await site.sent()).toMatchObject({
    subjects: ['ann: Your request to join Sales was declined'],
    chat: 'Menugate\nA request to join Sales was declined',
  })
  await ann.post(`/account${await ask()}/withdraw`)
  expect(await site.sent()).toMatchObject({ subjects: [], chat: undefined })

  await ann.post(`/account${await ask('by mistake')}/withdraw`)
  await ask('for real')
  const { mails } = await site.sent()
  expect(mails.map(({ text }) => text.match(/Reason: .*/g))).toEqual([['Reason: for real']])
})
