import type { RequestContext } from '../../web/context.js'
import { render } from '../../web/render.js'
import type { Screens } from '../../web/screens.js'
import { ldapCard } from '../ldap/sync-routes.js'
import { mappingsCard } from '../mappings/mappings.js'
import { providerCard } from '../oidc/card.js'
import { scimCard } from '../scim/overview.js'
import { EDIT } from './page.js'
import { directoryViews } from './views.js'

export function directoryScreens({ page }: Screens): void {
  page('/directory', EDIT, showDirectory)
}

/** Each source brings the data of its own card. */
export async function showDirectory(ctx: RequestContext) {
  const [ldap, provider, scim] = [await ldapCard(ctx), await providerCard(ctx), await scimCard(ctx)]
  const inUse = Object.entries({ ldap, oidc: provider, scim }).flatMap(([source, card]) => (card ? [source] : []))
  return render(ctx, directoryViews.overview, {
    title: ctx.t('directory.title'),
    ldap,
    provider,
    scim,
    initial: { source: ctx.query.source ?? (inUse.length === 1 ? inUse[0] : ''), external: ctx.query.external },
    mappings: await mappingsCard(ctx.read, ctx.me, ctx.query.page),
  })
}
