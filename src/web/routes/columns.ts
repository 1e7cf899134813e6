import { builtInNames, columnIcons, shownName } from '../../domain/built-ins.js'
import { whyNotDeleteColumn, whyNotUse } from '../../domain/rules.js'
import { columnFields, createColumn, deleteColumn, moveColumn, updateColumn } from '../../operations/catalog/columns.js'
import { getColumn, listColumns } from '../../operations/catalog/find.js'
import { render } from '../render.js'
import type { Screens } from '../screens.js'
import type { Visit } from '../visit.js'

const VIEW = 'menugate.actions.view'
const EDIT = 'menugate.actions.edit'

export function columnScreens({ page, post, form }: Screens): void {
  page('/columns', [VIEW, EDIT], async (visit) =>
    render(visit, 'columns/list', {
      title: visit.t('columns.title'),
      current: VIEW,
      columns: await listColumns(visit.read),
    }),
  )

  form(
    '/columns/new',
    EDIT,
    (visit) =>
      render(visit, 'columns/form', { ...frame(visit), title: visit.t('columns.new'), initial: { icon: 'folder' } }),
    async (visit) =>
      visit.done(visit.url(`/columns/${await createColumn(visit.context, visit.body)}`), visit.t('common.created')),
  )

  page('/columns/:id', [VIEW, EDIT], showColumn)
  post(
    '/columns/:id',
    EDIT,
    async (visit) => {
      await updateColumn(visit.context, visit.id, visit.body)
      return visit.done(visit.url(`/columns/${visit.id}`), visit.t('common.saved'))
    },
    showColumn,
  )

  post('/columns/:id/move', EDIT, async (visit) => {
    await moveColumn(visit.context, visit.id, visit.body)
    return visit.done(`${visit.url('/columns')}#row-${visit.id}`)
  })

  form('/columns/:id/delete', EDIT, showDelete, async (visit) => {
    await deleteColumn(visit.context, visit.id)
    return visit.done(visit.url('/columns'), visit.t('common.deleted'))
  })
}

function frame(visit: Visit) {
  const crumbs: [string, string][] = [[visit.t('columns.title'), visit.url('/columns')]]
  return { current: VIEW, crumbs, icons: columnIcons }
}

async function showColumn(visit: Visit) {
  const column = await getColumn(visit.read, visit.id)
  const title = shownName(column.name, builtInNames.column, visit.language)
  return render(visit, 'columns/form', {
    ...frame(visit),
    title,
    column,
    saved: columnFields(column),
    initial: { actioncolumnname: title },
    whyReadOnly: whyNotUse(visit.me, EDIT),
    whyKept: whyNotDeleteColumn(column._count.actions),
  })
}

async function showDelete(visit: Visit) {
  const { t } = visit
  const column = await getColumn(visit.read, visit.id)
  const name = shownName(column.name, builtInNames.column, visit.language)
  return render(visit, 'confirm', {
    current: VIEW,
    title: t('confirm.delete', { name }),
    crumbs: [...frame(visit).crumbs, [name, visit.url(`/columns/${column.id}`)]],
    whyNot: whyNotDeleteColumn(column._count.actions),
    effects: [t('columns.deleteEffect')],
    button: t('common.delete'),
  })
}
