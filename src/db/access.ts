import { SUPER_GROUP_ID } from '../domain/built-ins.js'
import { buildMenu, type MenuColumn } from '../domain/menu.js'
import type { Holder } from '../domain/rules.js'
import type { Client } from './database.js'

export interface Access extends Holder {
  id: number
  name: string
  truename: string | null
  dept: string | null
  language: string | null
  disabled: boolean
  mustChangePassword: boolean
  groups: { id: number; name: string }[]
  menu: MenuColumn[]
  can(action: string): boolean
}

export const displayOrder = [{ order: 'asc' as const }, { id: 'asc' as const }]

/** The one resolver: the guard, the menu, the buttons, the rules and `menugate check` all ask it. */
export async function resolveAccess(client: Client, id: number): Promise<Access | undefined> {
  const master = await client.master.findUnique({
    where: { id },
    select: {
      id: true,
      name: true,
      truename: true,
      dept: true,
      language: true,
      disabled: true,
      mustChangePassword: true,
    },
  })
  if (!master) return undefined

  const joined = { memberships: { some: { masterId: id } } }
  const groups = await client.groupManager.findMany({
    where: joined,
    select: { id: true, name: true },
    orderBy: { id: 'asc' },
  })
  const held = await client.action.findMany({ where: { grants: { some: { group: joined } } }, orderBy: displayOrder })
  const columns = await client.actionColumn.findMany({ orderBy: displayOrder })
  const actions = new Set(held.map((action) => action.key))

  return {
    ...master,
    groups,
    actions,
    isSuper: groups.some((group) => group.id === SUPER_GROUP_ID),
    menu: buildMenu(columns, held),
    can: (action) => !master.disabled && actions.has(action),
  }
}
