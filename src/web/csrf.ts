import { createHmac } from 'node:crypto'
import Tokens from '@fastify/csrf'
import { LRUCache } from 'lru-cache'
import { whyCookieMisses } from '../common/addresses.js'
import { Refusal } from '../common/errors.js'
import { randomToken } from '../common/tokens.js'
import { ownAddress } from './address.js'
import type { RequestContext } from './context.js'
import { readCookie, readCookies, setCookie } from './cookies.js'
import type { Site } from './site.js'

// The token library and not its plugin, whose decorators would collide with a host's own.
const tokens = Tokens()
const signInSecrets = new LRUCache<string, string>({ max: 10_000 })
const newVisitors = new WeakMap<RequestContext, string>()

/** Forms that are drawn before a sign-in, and stay good when another tab has signed in meanwhile. */
const visitorForms = [
  '/login',
  '/login/passkey',
  '/login/passkey/start',
  '/login/code',
  '/password',
  '/setup',
  '/language',
]

/** Tied to the sign-in; before there is one, to a cookie, so that an anonymous visit stores nothing. */
export function createCsrfToken(ctx: RequestContext): string {
  return ctx.signInId
    ? csrfTokenOf(ctx.site, ctx.signInId)
    : tokens.create(secretOf(ctx.site, `visitor ${visitorCookie(ctx)}`))
}

export function csrfTokenOf(site: Site, signInId: string): string {
  const secret = signInSecrets.get(signInId) ?? secretOf(site, `signin ${signInId}`)
  signInSecrets.set(signInId, secret)
  return tokens.create(secret)
}

export function skipsCsrf(ctx: RequestContext): boolean {
  // Signing out twice is harmless, and the second token belongs to a sign-in that has gone.
  return ['GET', 'HEAD', 'OPTIONS'].includes(ctx.request.method) || (!ctx.signInId && isAt(ctx, '/logout'))
}

/** Passes if any of the given tokens is valid. */
export function verifyCsrfToken(ctx: RequestContext, given: unknown[]): void {
  const { signInId, site } = ctx
  const takesVisitors = !signInId || visitorForms.some((path) => isAt(ctx, path))
  const subjects = (takesVisitors ? readCookies(ctx, 'csrf') : []).map((cookie) => `visitor ${cookie}`)
  if (signInId) subjects.unshift(`signin ${signInId}`)
  const isValid = (token: unknown) =>
    typeof token === 'string' && subjects.some((subject) => tokens.verify(secretOf(site, subject), token))
  if (given.some(isValid)) return

  const own = ownAddress(ctx)
  const isCookieRefused = subjects.length === 0 && whyCookieMisses(own, own, site.cookieDomain)
  throw new Refusal(isCookieRefused ? { code: 'cookieOutOfReach', detail: own.host } : { code: 'csrf' })
}

function visitorCookie(ctx: RequestContext): string {
  const known = newVisitors.get(ctx) ?? readCookie(ctx, 'csrf')
  if (known) return known
  const cookie = randomToken()
  newVisitors.set(ctx, cookie)
  setCookie(ctx, 'csrf', cookie)
  // Tabs that open together overwrite each other's cookie, so each keeps a copy under a name of its own.
  if (isAt(ctx, '/login'))
    setCookie(ctx, `csrf_${randomToken().slice(0, 8)}`, cookie, { path: `${ctx.site.base}/login` })
  return cookie
}

const isAt = ({ request, site }: RequestContext, path: string) => request.routeOptions.url === site.base + path

const secretOf = (site: Site, subject: string) =>
  createHmac('sha256', site.secret).update(`csrf ${subject}`).digest('base64url')
