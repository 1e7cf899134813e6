import { createHmac } from 'node:crypto'
import Tokens from '@fastify/csrf'
import { Refusal } from '../domain/errors.js'
import { randomToken } from '../operations/signins/secrets.js'
import { readCookie, setCookie } from './cookies.js'
import type { Visit } from './visit.js'

// The token library and not its plugin, whose decorators would collide with a host's own.
const tokens = Tokens()
const newVisitors = new WeakMap<Visit, string>()

export function createCsrfToken(visit: Visit): string {
  const secret = secretOf(visit)
  if (secret) return tokens.create(secret)
  const cookie = randomToken()
  newVisitors.set(visit, cookie)
  setCookie(visit, 'csrf', cookie)
  return createCsrfToken(visit)
}

export function verifyCsrfToken(visit: Visit): void {
  if (['GET', 'HEAD', 'OPTIONS'].includes(visit.request.method)) return
  // Signing out twice is harmless, and the second token belongs to a sign-in that has gone.
  if (!visit.signInId && visit.request.routeOptions.url === `${visit.site.base}/logout`) return
  const token = visit.body._csrf ?? visit.request.headers['x-csrf-token']
  const secret = secretOf(visit)
  if (!secret || typeof token !== 'string' || !tokens.verify(secret, token)) throw new Refusal({ code: 'csrf' })
}

/** Tied to the sign-in; before there is one, to a cookie, so that an anonymous visit stores nothing. */
function secretOf(visit: Visit): string | undefined {
  const { site, signInId } = visit
  const cookie = newVisitors.get(visit) ?? readCookie(visit, 'csrf')
  const subject = signInId ? `signin ${signInId}` : cookie && `visitor ${cookie}`
  return subject && createHmac('sha256', site.secret).update(`csrf ${subject}`).digest('base64url')
}
