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

/** Both lists come in display order. */
export function buildMenu(columns: Omit<MenuColumn, 'actions'>[], held: MenuAction[]): MenuColumn[] {
  const menu = new Map(columns.map((column) => [column.id, { ...column, actions: [] as MenuAction[] }]))
  for (const action of held) {
    // Plain SQL can store a url that no form would accept.
    const url = action.url && isMenuUrl(action.url) ? action.url : null
    if (action.viewmode === 0) menu.get(action.columnId)?.actions.push({ ...action, url })
  }
  return [...menu.values()].filter((column) => column.actions.length > 0)
}
