import type { Filter } from 'ldapts'
import { type Problem, Refusal } from '../../common/errors.js'
import { limits } from '../../common/limits.js'
import type { Settings } from '../../common/settings.js'
import { type KeyHolder, openSetting } from '../settings/secrets.js'
import { type Kind, kinds } from './kinds.js'

/** What the settings come to. */
export interface Directory {
  kind: Kind
  url: string
  security: 'ldaps' | 'startTls' | 'plain'
  ca: string
  bindDn: string
  bindPassword: string
  baseDn: string
  groupBaseDn: string
  filter: string
  /** For each answer. */
  timeoutMs: number
}

export const isConfigured = (settings: Settings) => Boolean(settings['ldap.url'] && settings['ldap.baseDn'])

export function securityOf(settings: Settings): Directory['security'] {
  if (/^ldaps:/i.test(settings['ldap.url'])) return 'ldaps'
  return settings['ldap.plain'] === 'yes' ? 'plain' : 'startTls'
}

export async function openDirectory(site: KeyHolder, settings: Settings): Promise<Directory> {
  if (!isConfigured(settings)) throw new Refusal({ code: 'ldapNotSetUp' })
  return directoryOf(settings, await openSetting(site, settings, 'ldap.bindPassword'))
}

export function directoryOf(settings: Settings, bindPassword: string): Directory {
  const kind = kinds[settings['ldap.kind']]
  const baseDn = settings['ldap.baseDn']
  const filter = settings['ldap.filter'] || kind.usualFilter
  return {
    kind,
    url: settings['ldap.url'],
    security: securityOf(settings),
    ca: settings['ldap.ca'],
    bindDn: settings['ldap.bindDn'],
    bindPassword,
    baseDn,
    // Groups are seldom kept under the same unit as the people.
    groupBaseDn: settings['ldap.groupBaseDn'] || (/(?:^|[^\\],)\s*(dc=.*)$/i.exec(baseDn)?.[1] ?? baseDn),
    filter: `(&${kind.personFilter}${filter.startsWith('(') ? filter : `(${filter})`})`,
    timeoutMs: limits.directoryAnswerMs,
  }
}

export const usesDirectory = ({ identities }: { identities: readonly { source: string }[] }) =>
  identities.some(({ source }) => source === 'ldap')

/** Nothing, if it is no filter. ldapts alone would guess at a missing bracket. A bracket in a value is written `\28`. */
export async function parseFilter(text: string): Promise<Filter | undefined> {
  const { FilterParser } = await import('ldapts')
  if (text.split('(').length !== text.split(')').length) return undefined
  try {
    // ldapts takes no spaces between clauses, and reads each escaped byte of UTF-8 as a character of its own.
    const plain = text
      .replace(/\s+(?=\()|(?<=\))\s+/g, '')
      .replace(/(\\[89a-f][\da-f])+/gi, (bytes) => decodeURIComponent(bytes.replaceAll('\\', '%')))
    return FilterParser.parseString(plain)
  } catch {
    return undefined
  }
}

export async function whyNotUseFilter(settings: Settings): Promise<Problem | undefined> {
  return (await parseFilter(directoryOf(settings, '').filter))
    ? undefined
    : { code: 'ldapBadFilter', field: 'ldap.filter' }
}
