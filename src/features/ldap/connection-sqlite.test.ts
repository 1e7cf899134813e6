import { describe, expect, test } from 'vitest'
import { defaultSettings } from '../../common/settings.js'
import { expectRefused, hidden, startApp } from '../../test-support/app.js'
import { connectedSite, slapd, startDirectory } from '../../test-support/directory-site.js'
import { startMockDirectory, startWire } from '../../test-support/ldap-mocks.js'
import { freePort } from '../../test-support/programs.js'
import { BASE, group, groupDn, passwordOf, person, personDn, READER_PASSWORD } from '../../test-support/slapd.js'
import { withConnection } from './connection.js'
import { directoryOf } from './directory.js'
import { findPerson } from './people.js'
import { readDirectory } from './read.js'

const directoryFrom = (settings) => directoryOf({ ...defaultSettings, ...settings }, settings['ldap.bindPassword'])
const failedStep = ({ body }) => /<dt>(\w+)<\/dt><dd><span class="tag bad">/.exec(body)?.[1]
const causeOf = (pending) =>
  pending.then(
    () => 'none',
    (error) => error.problems[0].code,
  )

describe.skipIf(!slapd)('with OpenLDAP', () => {
  test('Test names the step that fails, shows people as they would arrive, and saves nothing', async () => {
    const ann = person('ann', { cn: '<b>安', mail: 'ann@example.test', departmentNumber: 'Sales' })
    const { settings, port, tlsPort } = await startDirectory([ann, group('sales', [personDn('ann')])])
    const site = await startApp()
    const admin = await site.admin()
    const tryWith = (more) => admin.post('/directory/ldap', { ...settings, ...more, test: 'yes' })
    const before = site.snapshot()
    for (const [step, more] of [
      ['Address', { 'ldap.url': `ldaps://127.0.0.1:${await freePort()}` }],
      ['Certificate', { 'ldap.ca': '' }],
      ['Certificate', { 'ldap.url': `ldap://127.0.0.1:${port}`, 'ldap.ca': '' }],
      ['Certificate', { 'ldap.url': `ldaps://localhost:${tlsPort}` }],
      ['Certificate', { 'ldap.url': `ldap://localhost:${port}` }],
      ['Certificate', { 'ldap.url': `ldaps://127.0.0.1:${port}` }],
      ['Bind', { 'ldap.bindPassword': 'wrong' }],
      ['Search', { 'ldap.baseDn': `ou=nowhere,${BASE}` }],
      ['Search', { 'ldap.filter': 'uid=nobody' }],
      ['Search', { 'ldap.kind': 'ad' }],
      [undefined, { 'ldap.url': `ldap://127.0.0.1:${port}` }],
    ])
      expect(failedStep(await tryWith(more)), JSON.stringify(more)).toBe(step)
    for (const more of [{ 'ldap.filter': '(uid=a' }, { 'ldap.baseDn': '' }, { 'ldap.bindPassword': '' }])
      expect((await tryWith(more)).statusCode).toBe(422)

    const page = await tryWith({})
    for (const shown of ['Found 1 person and 1 group', '&lt;b&gt;安', 'Sales · ann@example.test', groupDn('sales')])
      expect(page.body).toContain(shown)
    expect(page.body).not.toContain('s secret')
    expect(site.snapshot()).toEqual(before)

    const afterTest = { ...settings, 'ldap.bindPassword': '', carried: hidden(page, 'carried') }
    await expectRefused(site, 422, () =>
      admin.post('/directory/ldap', { ...afterTest, 'ldap.url': 'ldaps://127.0.0.1:1' }),
    )
    const refused = await admin.post('/directory/ldap', { ...afterTest, 'ldap.syncMinutes': 'often' })
    expect(hidden(refused, 'carried')).toBe(afterTest.carried)
    expect((await admin.post('/directory/ldap', afterTest)).statusCode).toBe(303)
    expect((await tryWith({ 'ldap.bindPassword': '' })).body).toContain('The connection works')
    expect(
      JSON.stringify(site.sql.rowsOfEach(['SELECT * FROM menugate_setting', 'SELECT * FROM menugate_audit'])),
    ).not.toContain('s secret')
  })

  test('the stored password goes to no other address, and in clear only when that is chosen', async () => {
    const { settings, port } = await startDirectory([person('ann')])
    const [wire, other] = [await startWire(port), await startWire(port)]
    const site = await connectedSite({ ...settings, 'ldap.url': wire.url })
    const { admin } = site
    expect((await site.sync()).status).toBe('applied')
    expect((await site.visitor().signIn('ann', passwordOf('ann'))).statusCode).toBe(303)
    expect(wire.sent()).not.toContain('secret')

    for (const change of [{ 'ldap.url': other.url }, { 'ldap.plain': 'yes' }])
      for (const button of [{}, { test: 'yes' }]) {
        const { body } = await expectRefused(site, 422, () => admin.post('/directory/ldap', { ...change, ...button }))
        expect(body).toContain('type the password again')
      }
    expect((await admin.post('/directory/ldap', { 'ldap.url': '' })).statusCode).toBe(303)
    await expectRefused(site, 422, () => admin.post('/directory/ldap', { 'ldap.url': other.url }))
    expect(other.connections()).toBe(0)

    await admin.post('/directory/ldap', { ...settings, 'ldap.url': other.url, 'ldap.plain': 'yes' })
    expect((await site.sync()).status).toBe('unchanged')
    expect(other.sent()).toContain(READER_PASSWORD)
    expect((await admin.get('/directory')).body).toContain('Not encrypted')

    const holder = await site.person('hal', 'menugate.directory.edit', 'menugate.settings.edit')
    await expectRefused(site, 403, () => holder.get('/directory/ldap'))
    await expectRefused(site, 403, () => holder.post('/directory/ldap', { test: 'yes' }))
  })

  test('a dropped StartTLS connection is not opened again, and a silent server is given up', async () => {
    const { settings, port } = await startDirectory([person('ann')])
    const wire = await startWire(port)
    const directory = directoryFrom({ ...settings, 'ldap.url': wire.url })
    await withConnection(directory, async (connection) => {
      wire.cut()
      for (let attempt = 0; attempt < 3; attempt++)
        expect(await causeOf(connection.checkPassword(personDn('ann'), passwordOf('ann')))).toBe('ldapBindUnanswered')
    })
    expect([wire.connections(), wire.sent().includes('secret')]).toEqual([1, false])

    wire.mode = 'silent'
    const causes = { ldaps: 'ldapHandshake', startTls: 'ldapHandshake', plain: 'ldapBindUnanswered' }
    for (const [security, code] of Object.entries(causes)) {
      // The first wait is for the socket, which a busy machine may be slow to open.
      const waits = [directory.timeoutMs]
      const impatient = Object.defineProperty({ ...directory, security }, 'timeoutMs', { get: () => waits.pop() ?? 20 })
      await expect(readDirectory(impatient)).rejects.toMatchObject({
        problems: [{ code, detail: 'No answer in time' }],
      })
    }
  })

  test('only a certificate that was seen is blamed, and a filter is read as ldapsearch reads it', async () => {
    const { settings, port, tlsPort } = await startDirectory([person('ann', { cn: '张安' }), person('bob')])
    const read = (more) => readDirectory(directoryFrom({ ...settings, ...more }))
    for (const [code, more] of [
      ['ldapHandshake', { 'ldap.url': `ldaps://127.0.0.1:${port}` }],
      ['ldapHandshake', { 'ldap.url': `ldap://127.0.0.1:${tlsPort}` }],
      ['ldapCertificate', { 'ldap.ca': '' }],
      ['ldapCertificate', { 'ldap.url': `ldap://localhost:${port}` }],
      ['ldapBadFilter', { 'ldap.filter': '(uid=a' }],
      ['ldapBadFilter', { 'ldap.filter': '(!(objectGUID=\\ff\\01))' }],
    ])
      expect(await causeOf(read(more)), JSON.stringify(more)).toBe(code)
    for (const [filter, name] of [
      ['(cn=\\e5\\bc\\a0*)', 'ann'],
      ['(!(cn=\\E5\\BC\\A0安))', 'bob'],
      ['(& (uid=b*) (! (uid=ann) ) )', 'bob'],
    ])
      expect((await read({ 'ldap.filter': filter })).people, filter).toMatchObject([{ name }])
  })

  test('an empty password never binds, a name is no filter, and it must be one person’s', async () => {
    const twins = ['bob', 'cy'].map((uid) => person(uid, { mail: 'bob@example.test' }))
    const directory = directoryFrom((await startDirectory([person('ann'), ...twins])).settings)
    expect(await causeOf(readDirectory({ ...directory, bindPassword: '' }))).toBe('ldapNoPassword')
    await withConnection(directory, async (connection) => {
      expect((await findPerson(connection, 'CORP\\ANN')).dn).toBe(personDn('ann'))
      for (const name of ['a*', 'ann)(uid=*', 'an\\6e', 'CORP\\', '@', 'bob@example.test'])
        expect(await findPerson(connection, name), name).toBeUndefined()
      expect(await connection.checkPassword(personDn('ann'), '')).toBe('wrong')
    })
  })

  test('everybody is read past the size limit, with each kind of group and each way of being disabled', async () => {
    const posix = {
      objectClass: ['inetOrgPerson', 'posixAccount', 'shadowAccount'],
      uidNumber: '1',
      homeDirectory: '/',
    }
    const { settings } = await startDirectory([
      ...Array.from({ length: 501 }, (_, index) => person(`u${index}`)),
      person('ann', { ...posix, gidNumber: '7', shadowExpire: '-1' }),
      person('expired', { ...posix, gidNumber: '9', shadowExpire: '100' }),
      person('locked', { pwdAccountLockedTime: '000001010000Z' }),
      [groupDn('primary'), { objectClass: 'posixGroup', cn: 'primary', gidNumber: '7' }],
      [groupDn('posix'), { objectClass: 'posixGroup', cn: 'posix', gidNumber: '8', memberUid: 'ann' }],
      [
        groupDn('unique'),
        { objectClass: 'groupOfUniqueNames', cn: 'unique', uniqueMember: `${personDn('ANN')}#'01'B` },
      ],
      group('inner', [groupDn('unique'), groupDn('outer')]),
      group('outer', [groupDn('inner')]),
      group('other', [personDn('u1')]),
    ])
    const { people, groups } = await readDirectory(directoryFrom(settings))
    expect(people.length).toBe(504)
    expect(people.flatMap(({ name, disabled }) => (disabled ? name : [])).sort()).toEqual(['expired', 'locked'])
    expect(groups.of(people.find(({ name }) => name === 'ann')).sort()).toEqual(
      ['inner', 'outer', 'posix', 'primary', 'unique'].map(groupDn),
    )
  })
})

describe('with what only Windows does', () => {
  const guid = (name) => name.padEnd(16, '_')
  const user = (name) => ({
    dn: `CN=${name},DC=a`,
    objectGUID: guid(name),
    sAMAccountName: name,
    userAccountControl: '512',
  })
  const isForGroups = ({ filter }) => filter === '(objectClass=group)'
  async function mock(answer, plain = 'yes') {
    const server = await startMockDirectory(answer)
    const login = { 'ldap.bindDn': 'reader', 'ldap.bindPassword': 'secret' }
    return directoryFrom({ ...login, 'ldap.url': server.url, 'ldap.plain': plain, 'ldap.baseDn': 'DC=a' })
  }
  const namesIn = ({ people }) => people.map(({ name }) => name).sort()

  test('a server without StartTLS gets no password', async () => {
    const wire = await startWire(Number(new URL((await mock(() => ({}))).url).port))
    expect(await causeOf(readDirectory({ ...(await mock(() => ({}), 'no')), url: wire.url }))).toBe('ldapNoTls')
    expect(wire.sent()).not.toContain('secret')
  })

  test('an empty page does not end the list, a referral is not followed, and a GUID that reads as text is one', async () => {
    const elsewhere = await startMockDirectory(() => ({}))
    const pages = [
      { entries: [user('ann')], hasMore: true },
      { hasMore: true },
      { entries: [user('bob')], referral: elsewhere.url },
    ]
    const reading = await readDirectory(await mock((search) => (isForGroups(search) ? {} : pages[search.page])))
    expect([namesIn(reading), elsewhere.connections()]).toEqual([['ann', 'bob'], 0])
    expect(reading.people[0].id).toBe('5f626f62-5f5f-5f5f-5f5f-5f5f5f5f5f5f')
  })

  test('a list that is cut short, or hides who is disabled, is a failure', async () => {
    const { userAccountControl: _, ...partial } = user('ann')
    expect(await causeOf(readDirectory(await mock(() => ({ entries: [user('ann')], code: 4 }))))).toBe('ldapSearch')
    expect(await causeOf(readDirectory(await mock(() => ({ entries: [partial] }))))).toBe('ldapUnreadable')
  })

  test('somebody whom the list misses is looked up by id', async () => {
    const answer = (search) => ({
      entries: isForGroups(search) ? [] : [user(search.filter.includes(guid('bob')) ? 'bob' : 'ann')],
    })
    const [bob, gone] = ['5f626f62-5f5f-5f5f-5f5f-5f5f5f5f5f5f', '61616161-6161-6161-6161-616161616161']
    const reading = await readDirectory(await mock(answer), [bob, gone])
    expect([namesIn(reading), reading.goneIds]).toEqual([['ann', 'bob'], [gone]])
  })

  test('a long list of members is followed through its ranges', async () => {
    const people = ['ann', 'bob', 'cy'].map(user)
    const big = { dn: 'CN=big,DC=a', objectGUID: guid('big') }
    const parts = {
      objectGUID: { member: [], 'member;range=0-0': people[0].dn },
      'member;range=1-*': { 'member;range=1-1': people[1].dn },
      'member;range=2-*': { 'member;range=2-*': people[2].dn },
    }
    const directory = await mock(({ filter, firstAttribute }) => ({
      entries: filter.includes('person') ? people : [{ ...big, ...parts[firstAttribute] }],
    }))
    const reading = await readDirectory(directory)
    expect(reading.people.map((each) => reading.groups.of(each))).toEqual([[big.dn], [big.dn], [big.dn]])
    delete parts['member;range=2-*']
    expect(await causeOf(readDirectory(directory))).toBe('ldapUnreadable')
  })
})
