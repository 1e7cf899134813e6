import { whyNotChangeMembers } from '../../access/policy.js'
import { readGrants } from '../../access/rows.js'
import { dryRun } from '../../changes/write.js'
import { builtInNames, shownName } from '../../common/built-ins.js'
import { enforce, found, Refusal } from '../../common/errors.js'
import { listOf } from '../../common/input.js'
import { limits } from '../../common/limits.js'
import type { Query } from '../../common/paging.js'
import { idFrom } from '../../common/paging.js'
import type { RequestContext } from '../../web/context.js'
import { render } from '../../web/render.js'
import type { Screens } from '../../web/screens.js'
import { confirmView } from '../../web/views.js'
import { lossesOf } from '../explain/losses.js'
import { keepingInput } from '../keep-input.js'
import type { Target } from './decide.js'
import { readAnswers, removalsOf, saveDecisions, shownAs } from './decide.js'
import { progressOf, waitingForNobody } from './progress.js'
import { getReview, readHeldActions } from './queries.js'
import { readPanel } from './reviewers.js'
import { crumbsOf } from './routes.js'
import { reviewsViews } from './views.js'
import { whyNotRun, whyNotSeeNames } from './visibility.js'
import { listMembers, waitingMembers } from './worklist.js'

const PATH = '/reviews/:id/groups/:groupid'

// A group's leads need no action, so these routes ask the rules themselves.
export function decisionScreens(screens: Screens): void {
  const { page, upload } = keepingInput(screens)
  page(PATH, 'signed-in', show)
  upload(PATH, 'signed-in', limits.formBytes, save, show)
}

function targetOf(ctx: RequestContext): Target {
  const groupId = found(idFrom((ctx.request.params as Query).groupid))
  enforce(whyNotSeeNames(ctx.me, groupId))
  return { reviewId: ctx.id, groupId, query: ctx.query }
}

async function save(ctx: RequestContext) {
  const { t, body } = ctx
  if (body.rest === 'remove') return showRemoval(ctx)
  const { kept, removed, pending, left, beyondLimit } = await saveDecisions(ctx.author, targetOf(ctx), body)
  const messages = [
    kept + removed + pending > 0 ? t('reviews.saved', { kept, removed }) : t('common.unchanged'),
    pending > 0 && t('reviews.savedPending', { count: pending }),
    left > 0 && t('reviews.savedLeft', { count: left }),
    beyondLimit > 0 && t('reviews.savedPart', { count: beyondLimit }),
  ]
  return ctx.done(ctx.request.url, messages.filter(Boolean).join(' '))
}

async function show(ctx: RequestContext) {
  const { me, read, body } = ctx
  const { reviewId, groupId, query } = targetOf(ctx)
  const review = await getReview(read, reviewId)
  const group = found((await progressOf(read, review, [groupId]))[0])
  const panel = await readPanel(read, review, group)
  if (whyNotRun(me)) enforce(whyNotChangeMembers(me, panel.group))

  const held = (await readHeldActions(read, review, [groupId])).get(groupId) ?? []
  const granted = (await readGrants(read, [groupId])).get(groupId) ?? []
  const keys = new Set(held.map(({ key }) => key))
  const ticked = [...listOf(body.keep), ...listOf(body.remove)].slice(0, limits.peoplePerSave)
  return render(ctx, reviewsViews.group, {
    title: shownName(group.name, builtInNames.group, ctx.language),
    crumbs: crumbsOf(ctx, review),
    review,
    group,
    held,
    gained: review.closedAt ? [] : [...granted].filter((key) => !keys.has(key)).sort(),
    forNobody: waitingForNobody([group]),
    rest: review.closedAt ? 0 : (await waitingMembers(read, review, panel, me, query)).length,
    list: await listMembers(read, review, panel, me, {
      query,
      held,
      first: ticked.flatMap((value) => idFrom(String(value)) ?? []),
    }),
    shownAs,
  })
}

/** Removing people who were never on the screen takes a look at who loses what. The page then names each of them. */
async function showRemoval(ctx: RequestContext) {
  const { t, me, read, body, request } = ctx
  const { review, group, answers } = await readAnswers(read, me, targetOf(ctx), body)
  if (answers.length === 0) throw new Refusal({ code: 'nothingDecided' })
  const memberships = await removalsOf(read, answers)
  const count = answers.filter(({ decision }) => decision === 'remove').length
  const name = shownName(group.name, builtInNames.group, ctx.language)
  return render(ctx, confirmView, {
    title: t('members.confirm', { count, name }),
    crumbs: [...crumbsOf(ctx, review), [name, request.url]],
    effects: count > memberships.length ? [t('reviews.savedPending', { count: count - memberships.length })] : [],
    // Whoever may decide about these people sees them on the page before.
    losses: await dryRun(ctx.author, { memberships }, (plan) => lossesOf(plan, true)),
    fields: [
      ['note', String(body.note ?? '')],
      ...answers.flatMap(({ item, decision }) => {
        const note = `note-${item.masterId}`
        const fields: [string, string | number][] = [[decision, item.masterId]]
        if (item.decision) fields.push(['shown', shownAs(item)])
        if (body[note]) fields.push([note, String(body[note])])
        return fields
      }),
    ],
    button: t('members.removeNow'),
  })
}
