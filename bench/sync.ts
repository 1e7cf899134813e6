import { group, groupDn, person, personDn, startSlapd } from '../src/test-support/slapd.js'
import type { Installation } from './installation.js'
import { COMMAND, launch } from './processes.js'
import { heading, row } from './report.js'
import { whileSigningIn } from './sign-ins.js'

const PER_TEAM = 100

/** `menugate sync` against OpenLDAP over TLS. Each person is in a mapped team, and through it in one group of everybody. */
export async function measureSync(slapd: string, site: Installation, people: number): Promise<void> {
  const { db, url } = site
  const names = Array.from({ length: people }, (_, index) => `clerk${index}`)
  const teams = Array.from({ length: people / PER_TEAM }, (_, index) => `team${index}`)
  const directory = await startSlapd(slapd, [
    ...names.map((uid, index) =>
      person(uid, {
        cn: `张${index}`,
        mail: `${uid}@example.test`,
        title: 'Clerk',
        departmentNumber: `d${index % 50}`,
      }),
    ),
    ...teams.map((team, index) => group(team, names.slice(index * PER_TEAM, (index + 1) * PER_TEAM).map(personDn))),
    group('everybody', teams.map(groupDn)),
  ])
  for (const [key, value] of Object.entries(directory.settings))
    await launch([COMMAND, 'settings', 'set', key], url, value).finished
  await db.transaction(async (tx) => {
    for (const name of [...teams, 'everybody'])
      await tx.groupManager.create({
        data: { name, mappings: { create: { source: 'ldap', external: groupDn(name) } } },
      })
  })

  async function sync(ending: string) {
    const start = performance.now()
    const { finished, output } = launch([COMMAND, 'sync'], url)
    const peakMb = await finished
    if (!output().includes(ending)) throw new Error(`The sync did something else:\n${output()}`)
    return [(performance.now() - start) / 1000, peakMb]
  }
  const count = people.toLocaleString('en')
  const first = await whileSigningIn(site, `The first sync of ${count} people`, () =>
    sync(`Memberships added: ${people * 2}`),
  )
  heading(`Sync of ${count} people`, 'Seconds', 'Peak MB')
  row('The first', ...first)
  row('With no changes', ...(await sync('up to date')))
  await directory.stop()
}
