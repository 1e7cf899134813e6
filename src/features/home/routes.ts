import { logFailure } from '../../web/logging.js'
import { render } from '../../web/render.js'
import type { Screens } from '../../web/screens.js'
import { recentEvents } from '../audit/queries.js'
import { mayAsk } from '../requests/queries.js'
import { whatNeedsAttention } from './attention.js'
import { overview, someAdministrators } from './overview.js'
import { homeViews } from './views.js'

export function homeScreens({ page }: Screens): void {
  page('/', 'signed-in', async (ctx) => {
    const { me, read, revision, t } = ctx
    const isAdministrator = ['menugate.staff.view', 'menugate.groups.view', 'menugate.actions.view'].some(me.can)
    return render(ctx, homeViews.home, {
      title: t('home.title', { name: me.truename ?? me.name }),
      isHome: true,
      counts: isAdministrator ? await overview(read, revision) : undefined,
      concerns: await whatNeedsAttention(read, me, revision),
      events: me.can('menugate.audit.view') ? await recentEvents(read, 'changes') : undefined,
      contacts: me.menu.length === 0 ? await someAdministrators(read) : [],
      mayAsk: me.menu.length === 0 && (await mayAsk(read, me)),
    })
  })

  page('/healthz', 'public', async ({ read, request, reply }) => {
    const revision = await read.revision.findFirst().catch((error) => logFailure(request.log, error))
    return reply
      .code(revision ? 200 : 503)
      .header('cache-control', 'no-store')
      .send({ status: revision ? 'ok' : 'unavailable' })
  })
}
