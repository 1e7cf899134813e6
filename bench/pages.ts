import { addLongLists, type Installation } from './installation.js'
import { type Call, load } from './load.js'
import { heading, row } from './report.js'
import { inTurns, type Pace } from './rounds.js'

export interface Running {
  site: Installation
  port: number
}

type Page = [port: number, calls: Call[]]

export async function measurePages(small: Running, large: Running, pace: Pace, events: number): Promise<void> {
  const timeOf =
    ([port, calls]: Page) =>
    async (seconds: number) =>
      (await load(port, calls, { connections: 1, seconds })).medianMs
  async function compare(work: string, short: Page, long: Page) {
    const { first, second, ratio, doubt } = await inTurns(timeOf(long), timeOf(short), pace)
    row(work, second, first, ratio, doubt)
  }

  heading(
    'Milliseconds',
    `${small.site.size.staff.toLocaleString('en')} staff`,
    `${large.site.size.staff.toLocaleString('en')} staff`,
    'Ratio',
    'Rounds',
  )
  const [few, many] = [await pagesOf(small), await pagesOf(large)]
  // The larger company's server has already served this page for a minute.
  await load(small.port, few['Home page, 60 items'] ?? [], { connections: 32, seconds: pace.seconds * 75 })
  for (const [work, calls] of Object.entries(few))
    await compare(work, [small.port, calls], [large.port, many[work] ?? []])

  const { db, root, size } = large.site
  const get = (path: string, expect: string): Page => [
    large.port,
    [{ path, headers: root.headers, status: 200, expect }],
  ]
  const group = await addLongLists(large.site, events)
  const lastPage = (rows: number) => Math.ceil(rows / 50)
  const member = await db.read.masterGroup.findFirstOrThrow({
    where: { groupId: group },
    orderBy: { masterId: 'desc' },
    skip: 50,
  })
  const shortLog: Page = [small.port, few['Audit log'] ?? []]

  heading('Milliseconds', 'Short list', 'Long list', 'Ratio', 'Rounds')
  const members = get('/groups/2/members', 'user0')
  await compare(
    `Members, of ${(size.staff / 2).toLocaleString('en')}: first page`,
    members,
    get(`/groups/${group}/members`, 'user0'),
  )
  await compare(
    'Members: last page',
    members,
    get(`/groups/${group}/members?page=${lastPage(size.staff / 2)}&after=${member.masterId}`, 'name="remove"'),
  )
  await compare(`Audit log, of ${events.toLocaleString('en')}: first page`, shortLog, get('/audit', 'Person edited'))
  await compare('Audit log: last page', shortLog, get(`/audit?page=${lastPage(events)}&after=51`, 'Person created'))
}

async function pagesOf({ site: { root, people, size }, port }: Running): Promise<Record<string, Call[]>> {
  const { headers } = root
  const get = (path: string, expect: string) => ({ path, headers, status: 200, expect })
  const account = await (await fetch(`http://127.0.0.1:${port}/account`, { headers })).text()
  const token = `_csrf=${/name="_csrf" value="([^"]+)/.exec(account)?.[1]}`
  const save = (path: string, ...forms: string[]) =>
    forms.map((form) => ({ path, headers, body: `${token}&${form}`, status: 303, expect: path }))
  const groups = Array.from({ length: Math.min(size.groups, 50) }, (_, index) => index + 2)
  const id = people[1]?.id

  const saveMember = save('/groups/2/members', `add=${id}`, `remove=${id}`)
  const afterChange = (call: Call) => saveMember.flatMap((change) => [{ ...change, isUntimed: true }, call])

  return {
    'Home page, 60 items': people.map((person) => ({ ...get('/', '"/pages/'), headers: person.headers })),
    "Administrator's home": [get('/', 'Needs attention')],
    "Administrator's home, compressed": [{ ...get('/', ' 200 '), headers: { ...headers, 'accept-encoding': 'gzip' } }],
    'Staff list': [get('/staff', '>user0<')],
    'Staff list, by real name': [get('/staff?sort=truename', 'name="add"')],
    'Staff search, one match': people.map(({ name }) => get(`/staff?q=${name}`, `>${name}<`)),
    'Staff search, a surname': [get('/staff?q=王', '>user0<')],
    "A person's form": people.map((person) => get(`/staff/${person.id}`, `value="${person.name}"`)),
    'Group list': [get('/groups', 'Group 0')],
    "A group's actions": groups.map((group) => get(`/groups/${group}/actions`, `value="a${size.actions - 1}"`)),
    "A group's members": groups.map((group) => get(`/groups/${group}/members`, `>user${group - 2}<`)),
    'Audit log': [get('/audit', '<tbody>')],
    'Saving a grant': save('/groups/2/actions', 'action=menugate.staff.edit', 'shown=menugate.staff.edit'),
    'Saving a member': saveMember,
    'Staff list, first view after a change': afterChange(get('/staff', '>user0<')),
    "Administrator's home, first view after a change": afterChange(get('/', 'Needs attention')),
  }
}
