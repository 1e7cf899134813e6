import { displayOrder } from '../../db/access.js'
import type { Client } from '../../db/database.js'
import { actionTranslations } from '../../domain/built-ins.js'
import { conflictName } from '../../domain/duties.js'
import { found } from '../../domain/errors.js'
import { openAccess } from '../../domain/gate-rules.js'
import { searchable } from '../../domain/names.js'
import { ruleName } from '../gateway/rules.js'
import { idFrom, pageOf, type Query } from '../paging.js'

export function listColumns(client: Client) {
  return client.actionColumn.findMany({ include: { _count: { select: { actions: true } } }, orderBy: displayOrder })
}

export function columnsWithActions(client: Client) {
  return client.actionColumn.findMany({ include: { actions: { orderBy: displayOrder } }, orderBy: displayOrder })
}

export async function getColumn(client: Client, id: number) {
  return found(
    await client.actionColumn.findUnique({ where: { id }, include: { _count: { select: { actions: true } } } }),
  )
}

export async function getAction(client: Client, id: number) {
  const grants = { include: { group: true }, orderBy: { groupId: 'asc' } } as const
  const action = found(
    await client.action.findUnique({ where: { id }, include: { column: true, grants, firstOf: true, secondOf: true } }),
  )
  const rules = openAccess.includes(action.key)
    ? []
    : await client.gateRule.findMany({ where: { action: action.key }, orderBy: { id: 'asc' } })
  return {
    ...action,
    rules: rules.map(ruleName),
    conflicts: [...action.firstOf, ...action.secondOf].map(({ actionKey, otherKey }) =>
      conflictName([actionKey, otherKey]),
    ),
  }
}

/** Filtered here and not in SQL, so that translated names match too. */
export async function matchingActions(client: Client, query: Query) {
  const wanted = searchable(query.q ?? '')
  const columnId = idFrom(query.column)
  return (await columnsWithActions(client))
    .filter((column) => columnId === undefined || column.id === columnId)
    .flatMap(({ actions, ...column }) =>
      actions.map((action, index) => ({
        ...action,
        column,
        isFirst: index === 0,
        isLast: index === actions.length - 1,
      })),
    )
    .filter(({ key, name, url }) =>
      searchable([key, name, url, actionTranslations(key)?.['zh-CN']].join('\n')).includes(wanted),
    )
}

export async function listActions(client: Client, query: Query) {
  return pageOf(query.page, await matchingActions(client, query))
}
