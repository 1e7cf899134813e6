import { builtInNames, shownName } from '../../domain/built-ins.js'
import { enforce } from '../../domain/errors.js'
import { type GroupGrants, whyNotDeleteGroup, whyNotManageGroup, whyNotUse } from '../../domain/rules.js'
import { recentEvents } from '../../operations/audit/find.js'
import { createGroup, deleteGroup, groupFields, updateGroup } from '../../operations/groups/edit.js'
import { countMembers, getGroup, hasSuperMember, listGroups } from '../../operations/groups/find.js'
import { idFrom } from '../../operations/paging.js'
import { lossesOnLeaving } from '../../operations/review/losses.js'
import { render } from '../render.js'
import type { Screens } from '../screens.js'
import type { Visit } from '../visit.js'

const EDIT = 'menugate.groups.edit'

export function groupScreens({ page, post, form }: Screens): void {
  page('/groups', 'menugate.groups.view', async (visit) =>
    render(visit, 'groups/list', { title: visit.t('groups.title'), list: await listGroups(visit.read, visit.query) }),
  )

  form('/groups/new', EDIT, showNew, async (visit) =>
    visit.done(visit.url(`/groups/${await createGroup(visit.context, visit.body)}`), visit.t('groups.created')),
  )

  page('/groups/:id', ['menugate.groups.view', EDIT], showGroup)
  post(
    '/groups/:id',
    EDIT,
    async (visit) => {
      await updateGroup(visit.context, visit.id, visit.body)
      return visit.done(visit.url(`/groups/${visit.id}`), visit.t('common.saved'))
    },
    showGroup,
  )

  form('/groups/:id/delete', EDIT, showDelete, async (visit) => {
    await deleteGroup(visit.context, visit.id)
    return visit.done(visit.listUrl('/groups'), visit.t('common.deleted'))
  })
}

/** What every tab of a group's page shows. */
export async function groupPage(visit: Visit) {
  const group = await getGroup(visit.read, visit.id)
  const title = shownName(group.name, builtInNames.group, visit.language)
  return { group, title, crumbs: groupCrumbs(visit), memberCount: await countMembers(visit.read, group.id) }
}

const groupCrumbs = (visit: Visit): [string, string][] =>
  visit.me.can('menugate.groups.view') ? [[visit.t('groups.title'), visit.listUrl('/groups')]] : []

const whyKept = async ({ me, read }: Visit, group: GroupGrants) =>
  whyNotDeleteGroup(me, { ...group, hasSuperMember: await hasSuperMember(read, group.id) })

async function showNew(visit: Visit) {
  const { t, query, read } = visit
  const sourceId = idFrom(query.copy)
  const source = sourceId === undefined ? undefined : await getGroup(read, sourceId)
  const name = source && shownName(source.name, builtInNames.group, visit.language)
  const initial = name ? { groupname: t('groups.copyOf', { name }), groupinfo: source.info } : {}
  return render(visit, 'groups/form', { title: t('groups.new'), crumbs: groupCrumbs(visit), source, initial })
}

async function showGroup(visit: Visit) {
  const { me, read } = visit
  const data = await groupPage(visit)
  const { group } = data
  return render(visit, 'groups/form', {
    ...data,
    saved: groupFields(group),
    initial: { groupname: data.title },
    whyReadOnly: whyNotUse(me, EDIT) ?? whyNotManageGroup(me, group),
    mayDelete: !(await whyKept(visit, group)),
    events: me.can('menugate.audit.view') ? await recentEvents(read, { groupId: group.id }) : undefined,
  })
}

async function showDelete(visit: Visit) {
  const { t } = visit
  const { group, title, crumbs } = await groupPage(visit)
  enforce(await whyKept(visit, group))
  return render(visit, 'confirm', {
    title: t('confirm.delete', { name: title }),
    crumbs: [...crumbs, [title, visit.url(`/groups/${group.id}`)]],
    effects: [t('groups.deleteEffect', { actions: group.actions.length })],
    losses: await lossesOnLeaving(visit.read, group.id),
    button: t('common.delete'),
  })
}
