import { found, Refusal } from '../../domain/errors.js'
import { recentEvents } from '../../operations/audit/find.js'
import { whatNeedsAttention } from '../../operations/review/attention.js'
import { overview, someAdministrators } from '../../operations/setup/overview.js'
import { logFailure } from '../logging.js'
import { render } from '../render.js'
import type { Screens } from '../screens.js'

export function homeScreens({ page }: Screens): void {
  page('/', 'signed-in', async (visit) => {
    const { me, read, t } = visit
    const isAdministrator = ['menugate.staff.view', 'menugate.groups.view', 'menugate.actions.view'].some(me.can)
    return render(visit, 'home/home', {
      title: t('home.title', { name: me.truename ?? me.name }),
      isHome: true,
      counts: isAdministrator ? await overview(read) : undefined,
      concerns: await whatNeedsAttention(read, me),
      events: me.can('menugate.audit.view') ? await recentEvents(read, 'changes') : undefined,
      contacts: me.menu.length === 0 ? await someAdministrators(read) : [],
    })
  })

  // Where a menu item leads until it has a url. Its action is data, so the check cannot be in the route's config.
  page('/open', 'signed-in', async (visit) => {
    const key = found(visit.query.action)
    if (!visit.me.can(key)) throw new Refusal({ code: 'missingAction', detail: key })
    const section = visit.request.master.menu.find(({ items }) => items.some((item) => item.action === key))
    const item = found(section?.items.find(({ action }) => action === key))
    if (!item.url.startsWith(`${visit.site.base}/open?`)) return visit.done(item.url)
    const action = await visit.read.action.findUnique({ where: { key } })
    return render(visit, 'home/unlinked', { title: item.name, current: key, action: found(action) })
  })

  page('/healthz', 'public', async ({ read, request, reply }) => {
    const revision = await read.revision.findFirst().catch((error) => logFailure(request.log, error))
    return reply
      .code(revision ? 200 : 503)
      .header('cache-control', 'no-store')
      .send({ status: revision ? 'ok' : 'unavailable' })
  })
}
