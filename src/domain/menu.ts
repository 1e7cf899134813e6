import { isMenuUrl } from './urls.js'

export interface MenuAction {
  key: string
  name: string
  url: string | null
  viewmode: number
  columnId: number
}

export interface MenuColumn {
  id: number
  name: string
  icon: string
  actions: MenuAction[]
}

/** Both lists are in display order. */
export interface Catalog {
  columns: Omit<MenuColumn, 'actions'>[]
  actions: MenuAction[]
}

export function buildMenu({ columns, actions }: Catalog, held: ReadonlySet<string>): MenuColumn[] {
  const menu = new Map(columns.map((column) => [column.id, { ...column, actions: [] as MenuAction[] }]))
  for (const action of actions.filter(({ key }) => held.has(key))) {
    // Plain SQL can store a url that no form would accept.
    const url = action.url && isMenuUrl(action.url) ? action.url : null
    if (action.viewmode === 0) menu.get(action.columnId)?.actions.push({ ...action, url })
  }
  return [...menu.values()].filter((column) => column.actions.length > 0)
}
