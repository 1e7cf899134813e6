import { z } from 'zod'
import { resolveAccess } from '../../access/resolver.js'
import { enforce, found } from '../../common/errors.js'
import { parse } from '../../common/input.js'
import type { RequestContext } from '../../web/context.js'
import { render } from '../../web/render.js'
import type { Screens } from '../../web/screens.js'
import { staffCrumbs } from '../staff/routes.js'
import { subjectText } from './claims.js'
import { linkList, previewList } from './link-list.js'
import { linkByHand, whyNotLinkByHand } from './links.js'
import { requireProvider } from './provider.js'
import { oidcViews } from './views.js'

export function linkScreens({ form }: Screens): void {
  form('/staff/:id/company', 'menugate.staff.edit', showOne, async (ctx) => {
    const { subject } = parse(z.object({ subject: subjectText }), ctx.body)
    await linkByHand(ctx.author, ctx.id, subject)
    return ctx.done(ctx.url(`/staff/${ctx.id}`), ctx.t('oidc.linked'))
  })

  form('/directory/oidc/link', { allOf: ['menugate.directory.edit', 'menugate.staff.edit'] }, showList, async (ctx) => {
    const { author, body } = ctx
    if (body.mode !== 'link') return showList(ctx, await previewList(author, body))
    return ctx.done(ctx.url('/directory'), ctx.t('oidc.linkedMany', { count: await linkList(author, body) }))
  })
}

async function showOne(ctx: RequestContext) {
  const settings = await ctx.settings()
  requireProvider(settings)
  const master = found(await resolveAccess(ctx.read, ctx.id))
  enforce(whyNotLinkByHand(ctx.me, master))
  return render(ctx, oidcViews.link, {
    title: ctx.t('oidc.link'),
    crumbs: staffCrumbs(ctx, master),
    name: master.name,
    idClaim: settings['oidc.idClaim'],
  })
}

async function showList(ctx: RequestContext, preview?: Awaited<ReturnType<typeof previewList>>) {
  const settings = await ctx.settings()
  requireProvider(settings)
  return render(ctx, oidcViews.linkList, {
    title: ctx.t('link.bulk'),
    crumbs: [[ctx.t('directory.title'), ctx.url('/directory')]],
    initial: { pairs: ctx.body.pairs },
    idClaim: settings['oidc.idClaim'],
    preview,
  })
}
