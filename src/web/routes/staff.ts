import { z } from 'zod'
import { resolveAccess } from '../../db/access.js'
import { found } from '../../domain/errors.js'
import { whyNotManageMaster, whyNotResetPassword, whyNotTouchMaster, whyNotUse } from '../../domain/rules.js'
import { recentEvents } from '../../operations/audit/find.js'
import { groupChoices } from '../../operations/groups/find.js'
import { saveMembers } from '../../operations/groups/members.js'
import { id, parse } from '../../operations/input.js'
import { soleActions } from '../../operations/review/losses.js'
import { isLocked } from '../../operations/signins/throttle.js'
import { createMaster, updateMaster } from '../../operations/staff/edit.js'
import { getMaster } from '../../operations/staff/find.js'
import { profileOf } from '../../operations/staff/profile.js'
import { type Listed, listDepartments, listStaff } from '../../operations/staff/search.js'
import { render } from '../render.js'
import type { Screens } from '../screens.js'
import type { Visit } from '../visit.js'

export function staffScreens({ page, post, form }: Screens): void {
  page('/staff', 'menugate.staff.view', showList)

  // At the list's own address, so that a refused selection comes back on the same search and page.
  post(
    '/staff',
    { allOf: ['menugate.staff.view', 'menugate.members.edit'] },
    async (visit) => {
      const { group } = parse(z.object({ group: id }), visit.body)
      const counts = await saveMembers(visit.context, group, { add: visit.body.add })
      return visit.done(visit.request.url, visit.t('members.saved', counts))
    },
    showList,
  )

  form(
    '/staff/new',
    'menugate.staff.edit',
    async (visit) =>
      render(visit, 'staff/form', {
        title: visit.t('staff.new'),
        crumbs: staffCrumbs(visit),
        initial: { temporary: 'on' },
        groups: await groupChoices(visit.read, visit.me),
      }),
    async (visit) =>
      visit.done(visit.url(`/staff/${await createMaster(visit.context, visit.body)}`), visit.t('common.created')),
  )

  page('/staff/:id', ['menugate.staff.view', 'menugate.staff.edit'], showMaster)
  post(
    '/staff/:id',
    'menugate.staff.edit',
    async (visit) => {
      await updateMaster(visit.context, visit.id, visit.body)
      return visit.done(visit.url(`/staff/${visit.id}`), visit.t('common.saved'))
    },
    showMaster,
  )
}

export function staffCrumbs(
  visit: Visit,
  master?: { id: number; name: string; truename: string | null },
): [string, string][] {
  const list: [string, string] = [visit.t('staff.title'), visit.listUrl('/staff')]
  return master ? [list, [titleOf(master), visit.url(`/staff/${master.id}`)]] : [list]
}

export const titleOf = ({ name, truename }: { name: string; truename: string | null }) =>
  truename ? `${truename} (${name})` : name

async function showList(visit: Visit) {
  const { read, query, me } = visit
  // Side by side, so that they share one read of the revision.
  const [list, departments, groups] = await Promise.all([
    listStaff(read, query),
    listDepartments(read),
    groupChoices(read, me),
  ])
  return render(visit, 'staff/list', {
    title: visit.t('staff.title'),
    list,
    isLocked: (person: Listed) => whyNotTouchMaster(me, person),
    departments,
    groups,
  })
}

async function showMaster(visit: Visit) {
  const { read, me } = visit
  const master = await getMaster(read, visit.id)
  const access = found(await resolveAccess(read, master.id))
  const groups = await groupChoices(visit.read, visit.me)
  const joined = access.groups.map((group) => group.id)
  return render(visit, 'staff/form', {
    title: titleOf(master),
    crumbs: staffCrumbs(visit),
    master,
    saved: profileOf(master),
    initial: { group: joined, shown: joined },
    groups,
    joined,
    memberships: access.groups,
    soleActions: await soleActions(read, joined),
    whyReadOnly: whyNotUse(me, 'menugate.staff.edit') ?? whyNotManageMaster(me, access),
    mayReset: !whyNotResetPassword(me, access),
    isLocked: await isLocked(read, master.name),
    events: me.can('menugate.audit.view') ? await recentEvents(read, { masterId: master.id }) : undefined,
  })
}
