import { Refusal } from '../../domain/errors.js'
import { askForAccess, decideRequest, withdrawRequest } from '../../operations/requests/edit.js'
import { listRequests, mayDecideSome, requestableGroups } from '../../operations/requests/find.js'
import { render } from '../render.js'
import type { Screens } from '../screens.js'
import type { Visit } from '../visit.js'

// Anybody may ask, and a group's leads need no action to decide, so these routes ask the rules themselves.
export function requestScreens({ page, post, form }: Screens): void {
  form('/account/requests', 'signed-in', showForm, async (visit) => {
    await askForAccess(visit.context, visit.body)
    return visit.done(visit.url('/account'), visit.t('requests.sent'))
  })

  post('/account/requests/:id/withdraw', 'signed-in', async (visit) => {
    await withdrawRequest(visit.context, visit.id)
    return visit.done(visit.url('/account'))
  })

  page('/requests', 'signed-in', showList)

  post(
    '/requests/:id',
    'signed-in',
    async (visit) => {
      const decision = await decideRequest(visit.context, visit.id, visit.body)
      return visit.done(visit.url('/requests'), visit.t(`requests.${decision ?? 'closed'}`))
    },
    showList,
  )
}

async function showForm(visit: Visit) {
  const { t, me, read, query } = visit
  const groups = await requestableGroups(read, me, query.action || undefined)
  return render(visit, 'requests/new', {
    title: t('requests.ask'),
    crumbs: [[t('account.title'), visit.url('/account')]],
    groups,
    initial: { days: '30', group: groups.length === 1 ? groups[0]?.id : undefined },
  })
}

async function showList(visit: Visit) {
  const { t, me, read, query } = visit
  if (!mayDecideSome(me)) throw new Refusal({ code: 'missingAction', detail: 'menugate.members.edit' })
  return render(visit, 'requests/list', { title: t('requests.title'), list: await listRequests(read, me, query) })
}
