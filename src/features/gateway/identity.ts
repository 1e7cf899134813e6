import type { Problem } from '../../common/errors.js'
import { limits } from '../../common/limits.js'

type Groups = readonly { name: string }[]

/** All three every time, so that a proxy always replaces what the client sent. */
export function identityHeaders(person?: { name: string; truename: string | null; groups: Groups }) {
  return {
    'remote-user': encodeURIComponent(person?.name ?? ''),
    'remote-name': encodeURIComponent(person?.truename ?? person?.name ?? ''),
    'remote-groups': groupList(person?.groups),
  }
}

/** A shortened list is no way out: an application may refuse something to a group that would be left off. */
export function whyTooManyGroups(groups?: Groups): Problem | undefined {
  const most = limits.groupHeaderBytes
  return groupList(groups).length > most ? { code: 'tooManyGroups', detail: most } : undefined
}

/** A person's groups are replaced and never altered, so their list is made once. */
const groupLists = new WeakMap<Groups, string>()

function groupList(groups?: Groups): string {
  if (!groups) return ''
  let list = groupLists.get(groups)
  if (list === undefined) {
    list = groups.map(({ name }) => encodeURIComponent(name)).join(',')
    groupLists.set(groups, list)
  }
  return list
}
