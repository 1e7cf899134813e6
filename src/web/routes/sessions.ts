import { z } from 'zod'
import { resolveMany } from '../../db/access.js'
import { found } from '../../domain/errors.js'
import { whyNotManageMaster } from '../../domain/rules.js'
import { id, parse } from '../../operations/input.js'
import { listSignIns, signOutMaster } from '../../operations/signins/live.js'
import { render } from '../render.js'
import type { Screens } from '../screens.js'

export function sessionScreens({ form }: Screens): void {
  form(
    '/sessions',
    'menugate.sessions.edit',
    async (visit) => {
      const list = await listSignIns(visit.read, visit.query.page)
      const holders = await resolveMany(
        visit.read,
        list.rows.map((signIn) => signIn.masterId),
      )
      return render(visit, 'sessions/list', {
        title: visit.t('sessions.title'),
        list,
        signInId: visit.signInId,
        mayEnd: (masterId: number) => !whyNotManageMaster(visit.me, found(holders.get(masterId))),
      })
    },
    async (visit) => {
      await signOutMaster(visit.context, parse(z.object({ master: id }), visit.body).master)
      return visit.done(visit.url('/sessions'), visit.t('sessions.ended'))
    },
  )
}
