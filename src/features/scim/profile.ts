import type { ProfileField } from '../../changes/change-set.js'
import { fullName } from '../../common/names.js'
import { ENTERPRISE } from './schemas.js'
import type { Attributes } from './values.js'

interface Item {
  value?: string
  type?: string
  primary?: boolean
}

/** What Menugate reads of a user, whose attributes have been checked against the schema. */
export interface User extends Attributes {
  userName?: string
  displayName?: string
  name?: { formatted?: string; givenName?: string; familyName?: string }
  title?: string
  active?: boolean
  emails?: Item[]
  phoneNumbers?: Item[]
  [ENTERPRISE]?: { department?: string }
}

const ofType = (items: Item[] = [], wanted: string) => items.find(({ type }) => type?.toLowerCase() === wanted)

/** Each profile field, with the attribute that a refusal names for it. */
export const profileSources: [ProfileField, string, (user: User) => string | undefined][] = [
  ['name', 'userName', (user) => user.userName],
  [
    'truename',
    'displayName',
    ({ displayName, name }) => displayName || name?.formatted || fullName(name?.givenName, name?.familyName),
  ],
  ['dept', 'department', (user) => user[ENTERPRISE]?.department],
  ['position', 'title', (user) => user.title],
  [
    'email',
    'emails',
    ({ emails }) => (emails?.find(({ primary }) => primary) ?? ofType(emails, 'work') ?? emails?.[0])?.value,
  ],
  ['office_phone', 'phoneNumbers', (user) => ofType(user.phoneNumbers, 'work')?.value],
  ['mobile', 'phoneNumbers', (user) => ofType(user.phoneNumbers, 'mobile')?.value],
  ['home_phone', 'phoneNumbers', (user) => ofType(user.phoneNumbers, 'home')?.value],
]

/** A client keeps the fields that it has ever filled in. The others are left to the administrators. */
export function profileOf(user: User, kept: string[]): Partial<Record<ProfileField, string | null>> {
  return Object.fromEntries(
    profileSources.flatMap(([field, , read]) => {
      const value = read(user) || null
      return value || kept.includes(field) ? [[field, value]] : []
    }),
  )
}
