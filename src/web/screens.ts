import type { FastifyInstance, FastifyReply, FastifyRequest, preHandlerHookHandler } from 'fastify'
import type { BuiltInAction } from '../common/built-ins.js'
import { Refusal } from '../common/errors.js'
import { limits } from '../common/limits.js'
import type { RouteGuard } from '../types.js'
import { contextOf, type RequestContext } from './context.js'
import { isTakenByHost } from './shared-paths.js'

/** A list means any of its actions. */
type Guard = 'public' | 'signed-in' | BuiltInAction | BuiltInAction[] | { allOf: BuiltInAction[] }
type Handler = (ctx: RequestContext) => Promise<FastifyReply>

export interface Screens {
  page(path: string, guard: Guard, show: Handler): void
  /** With `show`, input that is refused gets its form back. */
  post(path: string, guard: Guard, save: Handler, show?: Handler): void
  form(path: string, guard: Guard, show: Handler, save: Handler): void
  upload(path: string, guard: Guard, bodyLimit: number, save: Handler, show?: Handler): void
  /** A public page for a proxy. Its answers have no `browserHeaders`, so `answer` adds them to one that is passed on. */
  proxyQuestion(path: string, answer: Handler): void
}

const proxyMark = Symbol('menugate.proxyQuestion')
export const isProxyQuestion = (request: FastifyRequest) => proxyMark in request.routeOptions.config

export function screensOf(app: FastifyInstance): Screens {
  function get(path: string, config: RouteGuard, show: Handler): void {
    if (isTakenByHost(app, 'GET', path)) return
    app.get(path, { config, preHandler: showToUpgrade(show) }, (request) => show(contextOf(request)))
  }
  const page: Screens['page'] = (path, guard, show) => get(path, configOf(guard), show)
  const proxyQuestion: Screens['proxyQuestion'] = (path, answer) =>
    get(path, Object.assign(configOf('public'), { [proxyMark]: true }), answer)
  const upload: Screens['upload'] = (path, guard, bodyLimit, save, show) => {
    if (isTakenByHost(app, 'POST', path)) return
    app.post(path, { config: { ...configOf(guard), csrf: true }, bodyLimit }, async (request, reply) => {
      const ctx = contextOf(request)
      try {
        return await save(ctx)
      } catch (error) {
        if (!show || !(error instanceof Refusal) || ![409, 422, 429, 503].includes(error.status)) throw error
        ctx.refusal = error
        reply.code(error.status)
        return show(ctx)
      }
    })
  }
  const post: Screens['post'] = (path, guard, save, show) =>
    upload(path, guard, configOf(guard).action ? limits.formBytes : limits.smallFormBytes, save, show)
  const form: Screens['form'] = (path, guard, show, save) => {
    page(path, guard, show)
    post(path, guard, save, show)
  }
  return { page, post, form, upload, proxyQuestion }
}

/** A host's @fastify/websocket would answer 101 in the handler's place, also to a proxy that is asking the gate. */
function showToUpgrade(show: Handler): preHandlerHookHandler {
  return (request, reply, done) => {
    if (!(request as { ws?: boolean }).ws) return done()
    reply.header('connection', 'close')
    const answer = async () => show(contextOf(request))
    answer().catch(done)
  }
}

function configOf(guard: Guard): RouteGuard {
  if (guard === 'public' || guard === 'signed-in') return { access: guard }
  return { action: Array.isArray(guard) ? { anyOf: guard } : guard }
}
