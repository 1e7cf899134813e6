import { actionTranslations, builtInNames, isBuiltIn, shownName } from '../domain/built-ins.js'
import type { Master, MenuSection } from '../types.js'
import { createCsrfToken } from './csrf.js'
import type { Visit } from './visit.js'

/** What a host's handler sees. Its lists are fresh copies, so a handler cannot alter the cache. */
export function masterOf(visit: Visit): Master {
  const access = usableAccess(visit)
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

export function menuOf(visit: Visit, columns = usableAccess(visit)?.menu ?? [], base = visit.site.base): MenuSection[] {
  const { language } = visit
  return columns.map((column) => ({
    name: shownName(column.name, builtInNames.column, language),
    icon: column.icon,
    items: column.actions.map((action) => ({
      action: action.key,
      name: shownName(action.name, actionTranslations(action.key), language),
      url: action.url
        ? (isBuiltIn(action.key) ? base : '') + action.url
        : `${base}/open?action=${encodeURIComponent(action.key)}`,
    })),
  }))
}

/** A temporary password opens nothing, on public routes too, until it has been changed. */
export function usableAccess({ access }: Visit) {
  return access?.mustChangePassword ? undefined : access
}
