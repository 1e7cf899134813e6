import { readIntake } from '../../access/intake.js'
import { whyNotChangeSuper, whyNotDeleteGroup, whyNotManageGroup, whyNotUse } from '../../access/policy.js'
import { groupFields } from '../../changes/subjects/groups.js'
import { dryRun } from '../../changes/write.js'
import { builtInNames, shownName } from '../../common/built-ins.js'
import { excerpt } from '../../common/input.js'
import { idFrom } from '../../common/paging.js'
import type { RequestContext } from '../../web/context.js'
import { render } from '../../web/render.js'
import type { Screens } from '../../web/screens.js'
import { confirmView } from '../../web/views.js'
import { recentEvents } from '../audit/queries.js'
import { lossesOf } from '../explain/losses.js'
import { keepingInput } from '../keep-input.js'
import { createGroup, deleteGroup, groupDeletion, updateGroup } from './groups.js'
import { allGroups, countMembers, getGroup, hasSuperMember, listGroups } from './queries.js'
import { groupsViews } from './views.js'

const EDIT = 'menugate.groups.edit'

export function groupScreens(screens: Screens): void {
  const { page, post, form } = keepingInput(screens)
  page('/groups', 'menugate.groups.view', async (ctx) =>
    render(ctx, groupsViews.list, { title: ctx.t('groups.title'), list: await listGroups(ctx.read, ctx.query) }),
  )

  form('/groups/new', EDIT, showNew, async (ctx) =>
    ctx.done(ctx.url(`/groups/${await createGroup(ctx.author, ctx.body)}`), ctx.t('groups.created')),
  )

  page('/groups/:id', ['menugate.groups.view', EDIT], showGroup)
  post(
    '/groups/:id',
    EDIT,
    async (ctx) => {
      await updateGroup(ctx.author, ctx.id, ctx.body)
      return ctx.done(ctx.url(`/groups/${ctx.id}`), ctx.t('common.saved'))
    },
    showGroup,
  )

  form('/groups/:id/delete', EDIT, showDelete, async (ctx) => {
    await deleteGroup(ctx.author, ctx.id)
    return ctx.done(ctx.listUrl('/groups'), ctx.t('common.deleted'))
  })
}

/** What every tab of a group's page shows. */
export async function groupPage(ctx: RequestContext) {
  const group = await getGroup(ctx.read, ctx.id)
  const title = shownName(group.name, builtInNames.group, ctx.language)
  return { group, title, crumbs: groupCrumbs(ctx), memberCount: await countMembers(ctx.read, group.id) }
}

const groupCrumbs = (ctx: RequestContext): [string, string][] =>
  ctx.me.can('menugate.groups.view') ? [[ctx.t('groups.title'), ctx.listUrl('/groups')]] : []

async function showNew(ctx: RequestContext) {
  const { t, query, read } = ctx
  const sourceId = idFrom(query.copy)
  const source = sourceId === undefined ? undefined : await getGroup(read, sourceId)
  const name = source && shownName(source.name, builtInNames.group, ctx.language)
  const initial = name ? { groupname: t('groups.copyOf', { name }), groupinfo: source.info } : {}
  return render(ctx, groupsViews.form, { title: t('groups.new'), crumbs: groupCrumbs(ctx), source, initial })
}

async function showGroup(ctx: RequestContext) {
  const { me, read } = ctx
  const data = await groupPage(ctx)
  const { group } = data
  return render(ctx, groupsViews.form, {
    ...data,
    saved: groupFields(group),
    initial: { groupname: data.title },
    whyReadOnly: whyNotUse(me, EDIT) ?? whyNotManageGroup(me, group),
    mayDelete: !(
      whyNotDeleteGroup(me, group) ?? whyNotChangeSuper(me, { isSuper: await hasSuperMember(read, group.id) })
    ),
    events: me.can('menugate.audit.view') ? await recentEvents(read, { groupId: group.id }) : undefined,
  })
}

async function showDelete(ctx: RequestContext) {
  const { t } = ctx
  const { group, title, crumbs } = await groupPage(ctx)
  const intake = await readIntake(ctx.read)
  const count = intake.causes.filter(({ groupId }) => groupId === group.id).length
  const includingIds = new Set(intake.including(group.id))
  const including = (await allGroups(ctx.read)).flatMap(({ id, name }) => (includingIds.has(id) ? name : []))
  return render(ctx, confirmView, {
    title: t('confirm.delete', { name: title }),
    crumbs: [...crumbs, [title, ctx.url(`/groups/${group.id}`)]],
    effects: [
      t('groups.deleteEffect', { actions: group.actions.length }),
      ...(count > 0 ? [t('groups.deleteCauses', { count })] : []),
      ...(including.length > 0 ? [t('groups.deleteIncluded', { groups: excerpt(including) })] : []),
    ],
    losses: await dryRun(ctx.author, groupDeletion(group.id), lossesOf),
    button: t('common.delete'),
  })
}
