import { builtInNames, shownName } from '../domain/built-ins.js'
import type { Master } from '../types.js'
import { createCsrfToken } from './csrf.js'
import { menuOf } from './menu.js'
import type { Visit } from './visit.js'

/** What a host's handler sees. Its lists are fresh copies, so a handler cannot alter the cache. */
export function masterOf(visit: Visit): Master {
  const access = visit.usableAccess
  return {
    signedIn: access !== undefined,
    id: access?.id ?? 0,
    name: access?.name ?? '',
    truename: access?.truename ?? null,
    dept: access?.dept ?? null,
    can: access?.can ?? (() => false),
    get language() {
      return visit.language
    },
    get groups() {
      return (
        access?.groups.map(({ id, name }) => ({ id, name: shownName(name, builtInNames.group, visit.language) })) ?? []
      )
    },
    get menu() {
      return menuOf(visit)
    },
    get csrfToken() {
      return createCsrfToken(visit)
    },
  }
}
