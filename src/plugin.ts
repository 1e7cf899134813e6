import './web/unbundled.js'
import type { FastifyInstance, FastifyPluginAsync, FastifyReply, FastifyRequest } from 'fastify'
import fastifyPlugin from 'fastify-plugin'
import { createAccessCache } from './access/cache.js'
import { limits } from './common/limits.js'
import { createSettingsCache } from './db/settings.js'
import { type HostEvent, recordHostEvent } from './features/audit/host-event.js'
import { features } from './features/index.js'
import { syncDeclared } from './features/menu/declared.js'
import { prepareKey } from './features/settings/key-change.js'
import { announceSetupLink } from './features/setup/announce.js'
import { cookieSecret, openInstallation } from './features/setup/install.js'
import { sweep } from './features/sweep/sweep.js'
import { type MenugateOptions, readOptions, warningsAbout } from './options.js'
import type { FramedPage, Master, RouteGuard } from './types.js'
import { adminPages } from './web/admin-pages.js'
import { contextOf } from './web/context.js'
import { checkRoutesAtStart, guardScope } from './web/declarations.js'
import { registerViews, renderFramed } from './web/frame.js'
import { registerGuard } from './web/guard.js'
import { logFailure, requestSerializer } from './web/logging.js'
import { repeat } from './web/repeat.js'
import { createSessions } from './web/sessions.js'
import { yieldSharedPaths } from './web/shared-paths.js'
import { signInReader } from './web/sign-ins.js'
import { type Site, siteKey } from './web/site.js'

export interface Menugate {
  /** Guards the not-found handler of `scope` and the routes that it adds from now on, except those that declare their own guard. */
  guard(scope: FastifyInstance, guard: RouteGuard): void
  audit(request: FastifyRequest, event: HostEvent): Promise<void>
}

declare module 'fastify' {
  interface FastifyInstance {
    menugate: Menugate
  }
  interface FastifyRequest {
    master: Master
  }
  interface FastifyReply {
    /** Sends the host's own page inside Menugate's layout. */
    frame(page: FramedPage): Promise<FastifyReply>
  }
  interface FastifyContextConfig extends RouteGuard {}
}

const plugin: FastifyPluginAsync<MenugateOptions> = async (app, given) => {
  const options = readOptions(given)
  for (const warning of warningsAbout(options)) console.warn(warning)
  const db = await openInstallation(options.databaseUrl)
  app.addHook('onClose', () => db.close())
  if (options.columns) await syncDeclared(db, options.columns)
  for (const note of await prepareKey(db, options)) console.warn(note)

  const secret = options.secret ?? (await cookieSecret(db))
  const settingsOf = createSettingsCache(db.read)
  const site: Site = {
    ...options,
    db,
    base: app.prefix.replace(/\/$/, '') + options.prefix,
    secret,
    sessions: await createSessions(db, secret),
    settingsOf,
    origin: options.publicUrl && new URL(options.publicUrl).origin,
    accessOf: createAccessCache(db.read),
    confirmSignIn: signInReader(db, settingsOf, (error) => logFailure(app.log, error)),
    routes: [],
    features,
  }
  app.decorate(siteKey, site)
  app.decorate('menugate', {
    guard: guardScope,
    audit: (request, event) => recordHostEvent(contextOf(request).author, event),
  } satisfies Menugate)
  app.decorateReply('frame', function (this: FastifyReply, page: FramedPage) {
    return renderFramed(contextOf(this.request), page)
  })

  await registerViews(app)
  registerGuard(app, site)
  checkRoutesAtStart(app, site)
  await app.register(adminPages, { prefix: options.prefix, logSerializers: { req: requestSerializer as never } })
  yieldSharedPaths(app, site.base)

  repeat(app, limits.sweepMs, () => sweep(db, site.timeZone))
  announceSetupLink(app, site, options.onSetupLink)
}

export const menugate: FastifyPluginAsync<MenugateOptions> = fastifyPlugin(plugin, { name: 'menugate', fastify: '5.x' })
