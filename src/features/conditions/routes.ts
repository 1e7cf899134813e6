import { readIntake } from '../../access/intake.js'
import { whyNotAssign } from '../../access/policy.js'
import { commit } from '../../changes/write.js'
import { SUPER_GROUP_ID } from '../../common/built-ins.js'
import { enforce } from '../../common/errors.js'
import { conditionFields } from '../../common/sources.js'
import type { RequestContext } from '../../web/context.js'
import { render } from '../../web/render.js'
import type { Screens } from '../../web/screens.js'
import { groupPage } from '../groups/group-routes.js'
import { previewIntake } from '../groups/intake-preview.js'
import { allGroups, getGroup } from '../groups/queries.js'
import { groupsViews } from '../groups/views.js'
import { keepingInput } from '../keep-input.js'
import type { Asked } from './conditions.js'
import { readAsked } from './conditions.js'
import { causeWords } from './paths.js'
import { conditionsViews } from './views.js'

const EDIT = 'menugate.members.edit'

export function conditionScreens(screens: Screens): void {
  const { page, post } = keepingInput(screens)
  page('/groups/:id/conditions', ['menugate.groups.view', EDIT], show)
  post(
    '/groups/:id/conditions',
    EDIT,
    async (ctx) => {
      enforce(whyNotAssign(ctx.me, await getGroup(ctx.read, ctx.id)))
      const asked = await readAsked(ctx.read, ctx.id, ctx.body)
      if (ctx.body.mode === 'review') return showEffects(ctx, asked)
      await commit(ctx.author, { conditions: [asked.change] })
      return ctx.done(ctx.request.url, ctx.t(`conditions.done.${asked.change.op}`))
    },
    show,
  )
}

async function show(ctx: RequestContext) {
  const { read, id } = ctx
  const data = await groupPage(ctx)
  const [intake, words] = [await readIntake(read), await causeWords(read, ctx.language)]
  const including = new Set(intake.including(id))
  return render(ctx, conditionsViews.list, {
    ...data,
    causes: intake.causes.flatMap((cause) =>
      cause.groupId === id ? { id: cause.id, words: words(cause), isMapping: 'source' in cause } : [],
    ),
    including: (await allGroups(read)).filter((group) => including.has(group.id)),
    fields: conditionFields,
    whyReadOnly: id === SUPER_GROUP_ID ? { code: 'superByHand' } : whyNotAssign(ctx.me, data.group),
  })
}

async function showEffects(ctx: RequestContext, { change, condition, fields }: Asked) {
  const { t, request } = ctx
  const { title, crumbs } = await groupPage(ctx)
  const isNew = change.op === 'create'
  return render(ctx, groupsViews.confirmIntake, {
    ...(await previewIntake(ctx.author, { conditions: [change] }, ctx.id)),
    title: t(`conditions.confirm.${change.op}`),
    crumbs: [...crumbs, [title, request.url]],
    facts: [
      [t('field.group'), title],
      [t('field.field'), (await causeWords(ctx.read, ctx.language))(condition)],
    ],
    isNew,
    later: isNew ? t('conditions.later') : '',
    button: t(`conditions.button.${change.op}`),
    fields,
  })
}
