import { actionTranslations, builtInNames, shownName } from '../../domain/built-ins.js'
import { enforce } from '../../domain/errors.js'
import { whyNotDeleteAction, whyNotManageAction, whyNotUse } from '../../domain/rules.js'
import {
  actionFields,
  createAction,
  deleteAction,
  hasFixedUrl,
  moveAction,
  updateAction,
} from '../../operations/catalog/actions.js'
import { getAction, listActions, listColumns } from '../../operations/catalog/find.js'
import { listHolders } from '../../operations/review/why.js'
import { routesGuardedBy } from '../declarations.js'
import { render } from '../render.js'
import type { Screens } from '../screens.js'
import type { Visit } from '../visit.js'

const EDIT = 'menugate.actions.edit'

export function actionScreens({ page, post, form }: Screens): void {
  page('/actions', 'menugate.actions.view', async (visit) =>
    render(visit, 'actions/list', {
      title: visit.t('actions.title'),
      list: await listActions(visit.read, visit.query),
      columns: await listColumns(visit.read),
      mayMove: (key: string) => !whyReadOnly(visit, key),
    }),
  )

  form(
    '/actions/new',
    EDIT,
    async (visit) =>
      render(visit, 'actions/form', {
        title: visit.t('actions.new'),
        crumbs: actionCrumbs(visit),
        columns: await listColumns(visit.read),
        initial: { viewmode: 0, actioncolumnid: visit.query.column },
      }),
    async (visit) =>
      visit.done(visit.url(`/actions/${await createAction(visit.context, visit.body)}`), visit.t('actions.created')),
  )

  page('/actions/:id', ['menugate.actions.view', EDIT], showAction)
  post(
    '/actions/:id',
    EDIT,
    async (visit) => {
      await updateAction(visit.context, visit.id, visit.body)
      return visit.done(visit.url(`/actions/${visit.id}`), visit.t('common.saved'))
    },
    showAction,
  )

  post('/actions/:id/move', EDIT, async (visit) => {
    await moveAction(visit.context, visit.id, visit.body)
    return visit.done(`${visit.listUrl('/actions')}#row-${visit.id}`)
  })

  form('/actions/:id/delete', EDIT, showDelete, async (visit) => {
    await deleteAction(visit.context, visit.id, (key) => routesGuardedBy(visit.site, key))
    return visit.done(visit.listUrl('/actions'), visit.t('common.deleted'))
  })
}

const actionCrumbs = (visit: Visit): [string, string][] => [[visit.t('actions.title'), visit.listUrl('/actions')]]
const whyReadOnly = ({ me }: Visit, key: string) => whyNotUse(me, EDIT) ?? whyNotManageAction(me, key)

const seesPeople = ({ me }: Visit) => me.can('menugate.staff.view') || me.can('menugate.groups.view')

async function showAction(visit: Visit) {
  const action = await getAction(visit.read, visit.id)
  const routes = routesGuardedBy(visit.site, action.key)
  const title = shownName(action.name, actionTranslations(action.key), visit.language)
  return render(visit, 'actions/form', {
    title,
    crumbs: actionCrumbs(visit),
    action,
    saved: actionFields(action),
    initial: { action: action.key, actionname: title },
    columns: await listColumns(visit.read),
    routes,
    holders: seesPeople(visit) ? await listHolders(visit.read, action.key, visit.query.page) : undefined,
    hasFixedUrl: hasFixedUrl(action),
    whyReadOnly: whyReadOnly(visit, action.key),
    mayDelete: !whyNotDeleteAction(visit.me, action, routes),
  })
}

async function showDelete(visit: Visit) {
  const { t, read } = visit
  const action = await getAction(read, visit.id)
  enforce(whyNotDeleteAction(visit.me, action, routesGuardedBy(visit.site, action.key)))
  const holders = await listHolders(read, action.key)
  const people = seesPeople(visit) ? holders.rows.map((master) => ({ master, loses: [action.key] })) : []
  return render(visit, 'confirm', {
    title: t('confirm.delete', { name: action.name }),
    crumbs: [...actionCrumbs(visit), [action.name, visit.url(`/actions/${action.id}`)]],
    losses: { losing: holders.total, members: holders.total, people },
    effects: [
      ...action.conflicts.map((name) => t('conflicts.goesToo', { name })),
      t('actions.deleteEffect', {
        key: action.key,
        people: holders.total,
        groups: action.grants.length,
      }),
    ],
    names: action.grants.map(({ group }) => shownName(group.name, builtInNames.group, visit.language)),
    button: t('common.delete'),
  })
}
