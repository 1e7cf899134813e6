export interface Size {
  staff: number
  groups: number
  actions: number
  rules: number
  /** How many different people are signed in. */
  people: number
}

export const ACTIONS_PER_GROUP = 60
const STAFF_PER_IMPORT = 500_000
const SURNAMES = '王李张刘陈杨黄赵吴周'
const GIVEN = '伟芳敏静丽强军明华文小红平建国海志娟'

export const times = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, index) => make(index))

export const groupOf = (size: Size, person: number) => person % size.groups
export const actionsOf = (size: Size, group: number) =>
  times(ACTIONS_PER_GROUP, (index) => (group * 7 + index) % size.actions)

/** Spread over the whole staff and over every group. */
export const signedInPeople = (size: Size) =>
  times(size.people, (index) => index + size.groups * (index % Math.floor(size.staff / size.people)))

const csv = (header: string, rows: unknown[][]) => `${[header, ...rows].join('\n')}\n`

/** The files of each import in turn. A million staff are more than one import takes. */
export function* companyImports(size: Size): Generator<Record<string, string>> {
  yield firstImport(size)
  for (let start = STAFF_PER_IMPORT; start < size.staff; start += STAFF_PER_IMPORT)
    yield { 'staff.csv': staffFile(size, start) }
}

export function staffFile(size: Size, start: number, count = Math.min(STAFF_PER_IMPORT, size.staff - start)): string {
  const person = (index: number) => [
    `user${index}`,
    `${SURNAMES[index % 10]}${GIVEN[index % 17]}${GIVEN[index % 13]}`,
    `Department ${index % 200}`,
    `user${index}@example.com`,
    `Group ${groupOf(size, index)}`,
  ]
  return csv(
    'name,truename,dept,email,groups',
    times(count, (index) => person(start + index)),
  )
}

/** Every group also holds `orders.view`, which has no menu item and guards the host's route. */
function firstImport(size: Size): Record<string, string> {
  return {
    'actions.csv': csv('action,actionname,actioncolumnname,url', [
      ['orders.view', 'Orders', 'Section 0', ''],
      ...times(size.actions, (index) => [
        `a${index}`,
        `Page ${index}`,
        `Section ${Math.floor(index / 20)}`,
        `/pages/${index}`,
      ]),
    ]),
    'groups.csv': csv(
      'groupname',
      times(size.groups, (index) => [`Group ${index}`]),
    ),
    'grants.csv': csv(
      'groupname,action',
      times(size.groups, (group) =>
        ['orders.view', ...actionsOf(size, group).map((index) => `a${index}`)].map((key) => [`Group ${group}`, key]),
      ).flat(),
    ),
    'staff.csv': staffFile(size, 0),
    'rules.csv': csv(
      'host,path,action',
      times(size.rules, (index) => ['erp.example.com', `/pages/${index}/*`, `a${index}`]),
    ),
  }
}
