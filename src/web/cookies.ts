import { fastifyCookie } from '@fastify/cookie'
import type { Visit } from './visit.js'

// The cookie plugin's functions without the plugin, which a host may want to register itself.

type Name = 'session' | 'device' | 'csrf' | 'flash' | 'language' | 'bounce'

export const YEAR_SECONDS = 365 * 24 * 3600

export function readCookie(visit: Visit, name: Name): string | undefined {
  visit.cookies ??= fastifyCookie.parse(visit.request.headers.cookie ?? '')
  return visit.cookies[`menugate_${name}`]
}

export function setCookie({ request, reply, site }: Visit, name: Name, value: string, maxAge?: number): void {
  const secure = site.origin?.startsWith('https:') ?? request.protocol === 'https'
  const options = { path: '/', httpOnly: true, sameSite: 'lax', secure, domain: site.cookieDomain, maxAge } as const
  reply.header('set-cookie', fastifyCookie.serialize(`menugate_${name}`, value, options))
}

export const clearCookie = (visit: Visit, name: Name) => setCookie(visit, name, '', 0)
