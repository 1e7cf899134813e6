import type { FastifyInstance } from 'fastify'
import { Refusal } from '../domain/errors.js'
import { keysOf, satisfies } from '../domain/requirement.js'
import type { RouteGuard } from '../types.js'
import { readCookie } from './cookies.js'
import { verifyCsrfToken } from './csrf.js'
import { sendFailure } from './failures.js'
import { logFailure } from './logging.js'
import { masterOf } from './master.js'
import type { Site } from './site.js'
import { hasVisit, Visit, visitOf } from './visit.js'

/** Runs before the body is read, and goes by the matched route's config, never by the URL. */
export function registerGuard(app: FastifyInstance, site: Site): void {
  app.decorateRequest('master')

  app.addHook('onRequest', async (request, reply) => {
    const visit = new Visit(request, reply, site)
    // Read once, because Fastify builds routeOptions anew each time.
    const { config } = request.routeOptions
    const isPublic = request.is404 || accessOf(config, site) === 'public'
    try {
      await identify(visit).catch((error) => {
        if (!isPublic) throw error
        logFailure(request.log, error)
      })
      request.master = masterOf(visit)
      if (!isPublic) authorise(visit, config)
    } catch (error) {
      return sendFailure(visit, error)
    }
  })

  closeRoutesOutside(app)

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

/** Hooks reach only the scope that registered the plugin. A guard declared outside it must not be a silent no-op. */
function closeRoutesOutside(scope: FastifyInstance): void {
  let root = scope
  while ('addHook' in Object.getPrototypeOf(root)) root = Object.getPrototypeOf(root)
  if (root === scope) return
  root.addHook('preParsing', async (request) => {
    const { action, access, url } = request.routeOptions.config
    if (!hasVisit(request) && (action !== undefined || access === 'signed-in')) {
      throw new Error(`${url} declares a guard, but is outside the scope in which Menugate is registered.`)
    }
  })
}

function accessOf({ action, access }: RouteGuard, site: Site) {
  return action === undefined ? (access ?? site.undeclaredRoutes) : 'signed-in'
}

async function identify(visit: Visit): Promise<void> {
  const cookie = readCookie(visit, 'session')
  if (!cookie) return
  const { signInId } = await visit.site.sessionOf(cookie)
  const signIn = await visit.site.confirmSignIn(signInId)
  const access = signIn && (await visit.site.accessOf(signIn.masterId, signIn.revision))
  if (!access || access.disabled) return
  visit.access = access
  visit.signInId = signInId
  visit.revision = signIn.revision
}

function authorise({ site, me }: Visit, config: RouteGuard & { url: string }): void {
  const { action, url } = config
  if (me.mustChangePassword && url !== `${site.base}/account/password`)
    throw new Refusal({ code: 'mustChangePassword' })
  // Start-up cannot see a route that was added before the plugin, so its faults are caught here.
  if (accessOf(config, site) !== 'signed-in') throw new Refusal({ code: 'undeclaredRoute' })
  if (action !== undefined && !satisfies(action, me.can)) {
    const missing = keysOf(action).filter((key) => !me.can(key))
    throw new Refusal({
      code: 'missingAction',
      detail: missing.join(typeof action === 'object' && 'anyOf' in action ? ' | ' : ', '),
    })
  }
}
