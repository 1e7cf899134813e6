import { expect, test } from 'vitest'
import { connectedSite, slapd, startDirectory } from '../../test-support/directory-site.js'
import { runApart } from '../../test-support/processes.js'
import { person } from '../../test-support/slapd.js'

test.skipIf(!slapd)(
  'menugate sync previews, applies, needs no lock for nothing, and is held until forced',
  async () => {
    const site = await connectedSite((await startDirectory([person('ann'), person('bob')])).settings)
    const sync = async (...flags) => ({
      ...(await runApart(site.url, ['sync', ...flags])),
      staff: site.enabled().length,
    })
    const ending = (status, staff, text) => ({ status, staff, output: expect.stringContaining(text) })
    expect(await sync('--dry-run')).toEqual(ending(0, 0, 'New staff: 2 (ann, bob)'))
    expect(await sync()).toEqual(ending(0, 2, 'New staff: 2'))

    site.sql.exec('BEGIN IMMEDIATE')
    expect(await sync()).toEqual(ending(0, 2, 'up to date'))
    site.sql.exec('ROLLBACK')

    await site.admin.post('/directory/ldap', { 'ldap.filter': '(uid=nobody)' })
    expect(await sync()).toEqual(ending(1, 2, 'sync --force'))
    expect(await sync('--force')).toEqual(ending(0, 0, 'Disabled: 2'))
    await site.admin.post('/directory/ldap', { 'ldap.bindPassword': 'wrong' })
    expect(await sync('--force')).toEqual(ending(1, 0, 'The bind failed'))
  },
)
