import { readCatalog, resolveAccess } from '../../db/access.js'
import { found, Refusal } from '../../domain/errors.js'
import { buildMenu } from '../../domain/menu.js'
import { listColumns } from '../../operations/catalog/find.js'
import { readMatrix } from '../../operations/review/matrix.js'
import { compareAccess, explainAccess } from '../../operations/review/why.js'
import { findByName } from '../../operations/staff/find.js'
import { menuOf } from '../menu.js'
import { render } from '../render.js'
import type { Screens } from '../screens.js'
import type { Visit } from '../visit.js'
import { groupPage } from './groups.js'
import { staffCrumbs, titleOf } from './staff.js'

/** Pages that only explain. Nothing here runs as the person who is looked at. */
export function reviewScreens({ page }: Screens): void {
  const seesStaff = ['menugate.staff.view', 'menugate.staff.edit'] as const

  page('/staff/:id/access', [...seesStaff], async (visit) => {
    const data = await staffPage(visit)
    return render(visit, 'review/access', { ...data, list: await explainAccess(visit.read, data.master, visit.query) })
  })

  page('/staff/:id/compare', [...seesStaff], async (visit) => {
    const { read, query } = visit
    const data = await staffPage(visit)
    const named = query.with ? await findByName(read, query.with) : undefined
    if (named === null) {
      visit.refusal = new Refusal({ code: 'unknownNames', field: 'with', detail: query.with })
      visit.reply.code(visit.refusal.status)
    }
    const people = named ? [data.master, found(await resolveAccess(read, named.id))] : undefined
    return render(visit, 'review/compare', {
      ...data,
      people,
      list: people && (await compareAccess(read, people, query)),
      initial: query,
    })
  })

  page('/staff/:id/menu', [...seesStaff], async (visit) => {
    const data = await staffPage(visit)
    return render(visit, 'review/menu', { ...data, preview: await menuFor(visit, data.master.actions) })
  })

  page('/groups/:id/menu', 'menugate.groups.view', async (visit) => {
    const data = await groupPage(visit)
    return render(visit, 'review/menu', { ...data, preview: await menuFor(visit, new Set(data.group.actions)) })
  })

  page('/groups/matrix', 'menugate.groups.view', async (visit) =>
    render(visit, 'review/matrix', {
      title: visit.t('matrix.title'),
      ...(await readMatrix(visit.read, visit.query)),
      columns: await listColumns(visit.read),
    }),
  )
}

async function staffPage(visit: Visit) {
  const master = found(await resolveAccess(visit.read, visit.id))
  return { master, title: titleOf(master), crumbs: staffCrumbs(visit) }
}

const menuFor = async (visit: Visit, actions: ReadonlySet<string>) =>
  menuOf(visit, buildMenu(await readCatalog(visit.read), actions))
