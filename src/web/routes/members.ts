import { enforce } from '../../domain/errors.js'
import { limits } from '../../domain/limits.js'
import { whyNotChangeMembers, whyNotSeeMembers, whyNotTouchMaster } from '../../domain/rules.js'
import { findNonMembers, getGroup, listMembers } from '../../operations/groups/find.js'
import { readMembersForm, saveEndDates, saveMembers } from '../../operations/groups/members.js'
import { lossesOnLeaving } from '../../operations/review/losses.js'
import { memberListing } from '../../operations/transfer/lists.js'
import { sendCsv } from '../downloads.js'
import { render } from '../render.js'
import type { Screens } from '../screens.js'
import type { Visit } from '../visit.js'
import { groupPage } from './groups.js'

// A group's leads need no action, so these routes ask the rules themselves.
export function memberScreens({ page, upload }: Screens): void {
  page('/groups/:id/members', 'signed-in', show)

  page('/groups/:id/members/export', 'signed-in', async (visit) => {
    enforce(whyNotSeeMembers(visit.me, visit.id))
    return sendCsv(visit, memberListing(visit.read, await getGroup(visit.read, visit.id), visit.query))
  })

  upload(
    '/groups/:id/members',
    'signed-in',
    limits.formBytes,
    async (visit) => {
      const { context, id, body, t } = visit
      enforce(whyNotSeeMembers(visit.me, id))
      if (body.mode === 'review') return showRemoval(visit)
      const counts = await (body.mode === 'end' ? saveEndDates : saveMembers)(context, id, body)
      const messages = [
        body.mode !== 'end' && t('members.saved', counts),
        (body.mode === 'end' || counts.changed > 0) && t('members.redated', counts),
      ]
      return visit.done(visit.request.url, messages.filter(Boolean).join(' '))
    },
    show,
  )
}

async function show(visit: Visit) {
  const { me, read, query } = visit
  enforce(whyNotSeeMembers(me, visit.id))
  const data = await groupPage(visit)
  const whyReadOnly = whyNotChangeMembers(me, data.group)
  return render(visit, 'groups/members', {
    ...data,
    whyReadOnly,
    list: await listMembers(read, data.group.id, query),
    candidates: query.find && !whyReadOnly ? await findNonMembers(read, data.group.id, query.find) : undefined,
    whyLocked: (master: { isSuper: boolean }) => whyNotTouchMaster(me, master),
  })
}

async function showRemoval(visit: Visit) {
  const { t, request } = visit
  const { group, title, crumbs } = await groupPage(visit)
  enforce(whyNotChangeMembers(visit.me, group))
  const { remove } = readMembersForm(visit.context, { remove: visit.body.remove })
  const losses = await lossesOnLeaving(visit.read, group.id, remove)
  return render(visit, 'confirm', {
    title: t('members.confirm', { count: losses.members, name: title }),
    crumbs: [...crumbs, [title, request.url]],
    effects: [],
    losses,
    fields: remove.map((id) => ['remove', id]),
    button: t('members.removeNow'),
  })
}
