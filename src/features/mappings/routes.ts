import { commit } from '../../changes/write.js'
import type { RequestContext } from '../../web/context.js'
import { render } from '../../web/render.js'
import type { Screens } from '../../web/screens.js'
import { showDirectory } from '../directory/routes.js'
import { previewIntake } from '../groups/intake-preview.js'
import { getGroup } from '../groups/queries.js'
import { groupsViews } from '../groups/views.js'
import { keepingInput } from '../keep-input.js'
import { type Asked, readAsked } from './mappings.js'

export function mappingScreens(screens: Screens): void {
  const { post } = keepingInput(screens)
  post(
    '/directory',
    { allOf: ['menugate.directory.edit', 'menugate.members.edit'] },
    async (ctx) => {
      const asked = await readAsked(ctx.read, ctx.body)
      if (ctx.body.mode === 'review') return showEffects(ctx, asked)
      await commit(ctx.author, { mappings: [asked.change] })
      return ctx.done(ctx.request.url, ctx.t(asked.change.op === 'create' ? 'mappings.created' : 'mappings.deleted'))
    },
    showDirectory,
  )
}

async function showEffects(ctx: RequestContext, { change, mapping, fields }: Asked) {
  const { t } = ctx
  const isNew = change.op === 'create'
  return render(ctx, groupsViews.confirmIntake, {
    ...(await previewIntake(ctx.author, { mappings: [change] }, mapping.groupId)),
    title: t(isNew ? 'mappings.confirmNew' : 'mappings.confirmDelete'),
    crumbs: [[t('directory.title'), ctx.request.url]],
    facts: [
      [t(`source.${mapping.source}`), mapping.external],
      [t('mappings.here'), (await getGroup(ctx.read, mapping.groupId)).name],
    ],
    isNew,
    later: isNew ? t(`mappings.later.${mapping.source}`) : '',
    button: t(isNew ? 'mappings.add' : 'mappings.delete'),
    fields,
  })
}
