import { whyNotChangeMembers, whyNotChangeSuper } from '../../access/policy.js'
import { seesMemberships, whyNotSeeMembers } from '../../access/visibility.js'
import { dryRun } from '../../changes/write.js'
import { enforce } from '../../common/errors.js'
import { limits } from '../../common/limits.js'
import type { RequestContext } from '../../web/context.js'
import { render } from '../../web/render.js'
import type { Screens } from '../../web/screens.js'
import { confirmView } from '../../web/views.js'
import { sendRecordedCsv } from '../audit/downloads.js'
import { pathsOf } from '../conditions/paths.js'
import { lossesOf } from '../explain/losses.js'
import { memberListing } from '../export/lists.js'
import { keepingInput } from '../keep-input.js'
import { groupPage } from './group-routes.js'
import { countChanges, saveEndDates, saveMembers, tickedMembers } from './members.js'
import { findNonMembers, getGroup, listMembers } from './queries.js'
import { groupsViews } from './views.js'

// A group's leads need no action, so these routes ask the rules themselves.
export function memberScreens(screens: Screens): void {
  const { page, upload } = keepingInput(screens)
  page('/groups/:id/members', 'signed-in', show)

  page('/groups/:id/members/export', 'signed-in', async (ctx) => {
    enforce(whyNotSeeMembers(ctx.me, ctx.id))
    const group = await getGroup(ctx.read, ctx.id)
    return sendRecordedCsv(ctx, memberListing(ctx.read, group, ctx.query), group)
  })

  upload(
    '/groups/:id/members',
    'signed-in',
    limits.formBytes,
    async (ctx) => {
      const { author, id, body, t } = ctx
      enforce(whyNotSeeMembers(ctx.me, id))
      if (body.mode === 'review') return showRemoval(ctx)
      const counts = await (body.mode === 'end' ? saveEndDates : saveMembers)(author, id, body)
      const messages = [
        body.mode !== 'end' && t('members.saved', counts),
        (body.mode === 'end' || counts.changed > 0) && t('members.redated', counts),
        counts.kept > 0 && t('members.kept', counts),
        counts.outlasting > 0 && t('members.outlasting', counts),
      ]
      return ctx.done(ctx.request.url, messages.filter(Boolean).join(' '))
    },
    show,
  )
}

async function show(ctx: RequestContext) {
  const { me, read, query } = ctx
  enforce(whyNotSeeMembers(me, ctx.id))
  const data = await groupPage(ctx)
  const whyReadOnly = whyNotChangeMembers(me, data.group)
  const list = await listMembers(read, data.group.id, query)
  // A path names other groups, which a lead cannot look up.
  const explained = seesMemberships(me) ? list.rows.map(({ master }) => master) : []
  return render(ctx, groupsViews.members, {
    ...data,
    whyReadOnly,
    list,
    paths: await pathsOf(read, explained, ctx.language),
    candidates: query.find && !whyReadOnly ? await findNonMembers(read, data.group.id, query.find) : undefined,
    whyLocked: (master: { isSuper: boolean }) => whyNotChangeSuper(me, master),
  })
}

async function showRemoval(ctx: RequestContext) {
  const { t, request } = ctx
  const { group, title, crumbs } = await groupPage(ctx)
  enforce(whyNotChangeMembers(ctx.me, group))
  const memberships = tickedMembers(group.id, ctx.body)
  // Whoever may remove these people sees them on the members page.
  const { losses, removed, kept } = await dryRun(ctx.author, { memberships }, async (plan) => ({
    ...countChanges(plan),
    losses: await lossesOf(plan, true),
  }))
  const isRemoval = removed > 0 || kept === 0
  return render(ctx, confirmView, {
    title: t(isRemoval ? 'members.confirm' : 'members.confirmKept', { count: isRemoval ? removed : kept, name: title }),
    crumbs: [...crumbs, [title, request.url]],
    effects: kept > 0 ? [t('members.kept', { kept })] : [],
    losses: isRemoval ? { ...losses, members: losses.members - kept } : undefined,
    fields: memberships.map(({ masterId }): [string, number] => ['remove', masterId]),
    button: t(isRemoval ? 'members.removeNow' : 'members.removeHand'),
  })
}
