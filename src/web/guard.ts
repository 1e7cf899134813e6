import type { FastifyInstance, FastifyRequest } from 'fastify'
import { Refusal } from '../domain/errors.js'
import { keysOf, satisfies } from '../domain/requirement.js'
import { confirmSignIn } from '../operations/signins/live.js'
import { verifyCsrfToken } from './csrf.js'
import { sendFailure } from './failures.js'
import { masterOf } from './master.js'
import type { Site } from './site.js'
import { Visit, visitOf } from './visit.js'

/** Runs before the body is read, and goes by the matched route's config, never by the URL. */
export function registerGuard(app: FastifyInstance, site: Site): void {
  app.decorateRequest('master')

  app.addHook('onRequest', async (request, reply) => {
    const visit = new Visit(request, reply, site)
    const isPublic = request.is404 || accessOf(request, site) === 'public'
    try {
      await identify(visit).catch((error) => {
        if (!isPublic) throw error
        request.log.error(error)
      })
      request.master = masterOf(visit)
      if (!isPublic) authorise(visit)
    } catch (error) {
      return sendFailure(visit, error)
    }
  })

  app.addHook('preValidation', async (request) => {
    if (!request.routeOptions.config.csrf) return
    const visit = visitOf(request)
    try {
      verifyCsrfToken(visit)
    } catch (error) {
      return sendFailure(visit, error)
    }
  })
}

function accessOf(request: FastifyRequest, site: Site) {
  const { action, access } = request.routeOptions.config
  return action === undefined ? (access ?? site.undeclaredRoutes) : 'signed-in'
}

async function identify(visit: Visit): Promise<void> {
  const signInId = visit.request.session?.menugateSignIn
  const signIn = signInId && (await confirmSignIn(visit.site.db, signInId))
  const access = signIn && (await visit.site.accessOf(signIn.masterId, signIn.revision))
  if (!access || access.disabled) return
  visit.access = access
  visit.signInId = signInId
}

function authorise({ request, site, me }: Visit): void {
  const { action, url } = request.routeOptions.config
  if (me.mustChangePassword && url !== `${site.base}/account/password`)
    throw new Refusal({ code: 'mustChangePassword' })
  // Start-up cannot see a route that was added before the plugin, so its faults are caught here.
  if (accessOf(request, site) !== 'signed-in') throw new Refusal({ code: 'undeclaredRoute' })
  if (action !== undefined && !satisfies(action, me.can)) {
    const missing = keysOf(action).filter((key) => !me.can(key))
    throw new Refusal({
      code: 'missingAction',
      detail: missing.join(typeof action === 'object' && 'anyOf' in action ? ' | ' : ', '),
    })
  }
}
