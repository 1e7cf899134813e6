import { z } from 'zod'
import { whyNotChangeSuper, whyNotManageMaster, whyNotResetPassword, whyNotUse } from '../../access/policy.js'
import { resolveAccess } from '../../access/resolver.js'
import { profileOf } from '../../changes/subjects/masters.js'
import { found } from '../../common/errors.js'
import { id, parse } from '../../common/input.js'
import { titleOf } from '../../common/names.js'
import type { RequestContext } from '../../web/context.js'
import { render } from '../../web/render.js'
import type { Screens } from '../../web/screens.js'
import { recentEvents } from '../audit/queries.js'
import { soleActions } from '../explain/losses.js'
import { saveMembers } from '../groups/members.js'
import { groupChoices } from '../groups/queries.js'
import { keepingInput } from '../keep-input.js'
import { isLocked } from '../sign-in/throttle.js'
import { getMaster } from './find.js'
import { linkableSources, listIdentities } from './identities.js'
import { type Listed, listDepartments, listStaff } from './search.js'
import { createMaster, updateMaster } from './staff.js'
import { staffViews } from './views.js'

export function staffScreens(screens: Screens): void {
  const { page, post, form } = keepingInput(screens)
  page('/staff', 'menugate.staff.view', showList)

  // At the list's own address, so that a refused selection comes back on the same search and page.
  post(
    '/staff',
    { allOf: ['menugate.staff.view', 'menugate.members.edit'] },
    async (ctx) => {
      const { group } = parse(z.object({ group: id }), ctx.body)
      const counts = await saveMembers(ctx.author, group, { add: ctx.body.add })
      return ctx.done(ctx.request.url, ctx.t('members.saved', counts))
    },
    showList,
  )

  form(
    '/staff/new',
    'menugate.staff.edit',
    async (ctx) =>
      render(ctx, staffViews.form, {
        title: ctx.t('staff.new'),
        crumbs: staffCrumbs(ctx),
        initial: { temporary: 'on' },
        groups: await groupChoices(ctx.read, ctx.me),
      }),
    async (ctx) => ctx.done(ctx.url(`/staff/${await createMaster(ctx.author, ctx.body)}`), ctx.t('common.created')),
  )

  page('/staff/:id', ['menugate.staff.view', 'menugate.staff.edit'], showMaster)
  post(
    '/staff/:id',
    'menugate.staff.edit',
    async (ctx) => {
      await updateMaster(ctx.author, ctx.id, ctx.body)
      return ctx.done(ctx.url(`/staff/${ctx.id}`), ctx.t('common.saved'))
    },
    showMaster,
  )
}

export function staffCrumbs(
  ctx: RequestContext,
  master?: { id: number; name: string; truename: string | null },
): [string, string][] {
  const list: [string, string] = [ctx.t('staff.title'), ctx.listUrl('/staff')]
  return master ? [list, [titleOf(master), ctx.url(`/staff/${master.id}`)]] : [list]
}

async function showList(ctx: RequestContext) {
  const { read, query, me } = ctx
  // Side by side, so that they share one read of the revision.
  const [list, departments, groups] = await Promise.all([
    listStaff(read, query),
    listDepartments(read),
    groupChoices(read, me),
  ])
  return render(ctx, staffViews.list, {
    title: ctx.t('staff.title'),
    list,
    isLocked: (person: Listed) => whyNotChangeSuper(me, person),
    departments,
    groups,
  })
}

async function showMaster(ctx: RequestContext) {
  const { read, me } = ctx
  const master = await getMaster(read, ctx.id)
  const access = found(await resolveAccess(read, master.id))
  const groups = await groupChoices(ctx.read, ctx.me)
  const joined = access.groups.map((group) => group.id)
  const { hasPassword, hasSecondStep, disabled, disabledHere, identities } = access
  const links = identities.length > 0 ? await listIdentities(read, master.id) : []
  return render(ctx, staffViews.form, {
    title: titleOf(master),
    crumbs: staffCrumbs(ctx),
    master: { ...master, hasPassword, hasSecondStep, disabled, disabledHere, identities },
    identities: links,
    linkable: linkableSources(me, await ctx.settings(), master.id, links),
    saved: profileOf(master),
    initial: { group: joined, shown: joined },
    groups,
    joined,
    memberships: access.groups,
    soleActions: soleActions(access),
    whyReadOnly: whyNotUse(me, 'menugate.staff.edit') ?? whyNotManageMaster(me, access),
    mayReset: !whyNotResetPassword(me, access),
    isLocked: await isLocked(read, master.name),
    events: me.can('menugate.audit.view') ? await recentEvents(read, { masterId: master.id }) : undefined,
  })
}
