import fastifyCookie from '@fastify/cookie'
import fastifySession, { type SessionStore } from '@fastify/session'
import type { FastifyInstance, Session } from 'fastify'
import { endOwnSignIn } from '../operations/signins/live.js'
import { digest } from '../operations/signins/secrets.js'
import { startSignIn } from '../operations/signins/sign-in.js'
import { cookieOptions, type Site } from './site.js'
import type { Visit } from './visit.js'

declare module 'fastify' {
  interface Session {
    menugateSignIn?: string
  }
}

const COOKIE = 'menugate_session'

/**
 * The sign-in table is the store. A session holds only its sign-in's id, which follows from the session id, and the
 * guard looks that row up on every request. So there is nothing to save, and a save cannot re-create a row.
 */
const store: SessionStore = {
  get: (sessionId, done) => done(null, { menugateSignIn: digest(sessionId) } as Session),
  set: (_sessionId, _session, done) => done(),
  destroy: (_sessionId, done) => done(),
}

export async function registerSessions(app: FastifyInstance, site: Site): Promise<void> {
  if (!app.hasDecorator('parseCookie')) await app.register(fastifyCookie)
  if (app.hasRequestDecorator('session')) return
  await app.register(fastifySession, {
    store,
    secret: site.secret,
    cookieName: COOKIE,
    cookie: cookieOptions(site),
    saveUninitialized: false,
    rolling: false,
  })
}

export async function beginSession(
  { request, site, signInId }: Visit,
  proof: { id: number; hash: string },
): Promise<void> {
  await request.session.regenerate()
  const device = {
    signInId: digest(request.session.sessionId),
    address: request.ip,
    userAgent: request.headers['user-agent'] ?? '',
  }
  await startSignIn(site.db, proof, { ...device, replaces: signInId })
  request.session.set('menugateSignIn', device.signInId)
  await request.session.save()
}

export async function endSession({ request, reply, site, signInId, context }: Visit): Promise<void> {
  // Without the sign-in id in the actor, so that two sign-outs at once both succeed.
  if (signInId && context.actor.kind === 'master') {
    await endOwnSignIn({ ...context, actor: { ...context.actor, signInId: undefined } }, signInId)
  }
  await request.session.destroy()
  if (request.cookies[COOKIE]) reply.clearCookie(COOKIE, cookieOptions(site))
}
