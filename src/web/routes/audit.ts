import { Refusal } from '../../domain/errors.js'
import { eventKinds } from '../../domain/events.js'
import { listEvents } from '../../operations/audit/find.js'
import { render } from '../render.js'
import type { Screens } from '../screens.js'

export function auditScreens({ page }: Screens): void {
  page('/audit', 'menugate.audit.view', async (visit) => {
    const list = await listEvents(visit.read, visit.query, visit.site.timeZone).catch((error) => {
      if (!(error instanceof Refusal)) throw error
      visit.refusal = error
      visit.reply.code(error.status)
    })
    return render(visit, 'audit/list', { title: visit.t('audit.title'), list, kinds: eventKinds, initial: visit.query })
  })
}
