import type { FastifyInstance, RouteOptions } from 'fastify'
import type { AccessCache } from '../db/access-cache.js'
import type { Database } from '../db/database.js'

/** One registration of the plugin. */
export interface Site {
  db: Database
  accessOf: AccessCache
  /** The path that Menugate's own pages live under; empty at the root. */
  base: string
  origin?: string
  secret: string
  cookieDomain?: string
  timeZone: string
  productName: string
  logoUrl?: string
  undeclaredRoutes: 'signed-in' | 'public' | 'error'
  routes: RouteOptions[]
}

export const siteKey = Symbol('menugate.site')

export function siteOf(app: FastifyInstance): Site {
  if (!app.hasDecorator(siteKey)) throw new Error('Menugate is not registered on this Fastify instance.')
  return app.getDecorator<Site>(siteKey)
}

export function cookieOptions(site: Site) {
  const secure = site.origin?.startsWith('https:') ?? false
  // Not the host's own cookie defaults, which may sign.
  return { path: '/', httpOnly: true, sameSite: 'lax', secure, domain: site.cookieDomain, signed: false } as const
}
