import fastifyFormbody from '@fastify/formbody'
import type { FastifyInstance } from 'fastify'
import { assetRoutes } from './assets.js'
import { browserHeaders } from './browser-headers.js'
import { allowCompression } from './compression.js'
import { contextOf, hasContext } from './context.js'
import { requireDeclarations } from './declarations.js'
import { sendFailure } from './failures.js'
import { parseForm } from './forms.js'
import { isProxyQuestion, screensOf } from './screens.js'
import { siteOf } from './site.js'
import { acceptUploads } from './uploads.js'

/** An encapsulated scope: its parsers, headers and error handler never reach the host's routes. */
export async function adminPages(app: FastifyInstance): Promise<void> {
  // Keeps our routes out of the host's @fastify/swagger.
  app.addHook('onRoute', (route) => {
    route.schema = Object.assign({ hide: true }, route.schema)
  })
  app.removeAllContentTypeParsers()
  await app.register(fastifyFormbody, { parser: parseForm })
  acceptUploads(app)
  app.addHook('onRequest', (request, reply, done) => {
    if (!isProxyQuestion(request)) reply.headers(browserHeaders)
    done()
  })
  allowCompression(app)
  app.setErrorHandler((error, request, reply) => {
    // One of the host's own hooks failed before the guard ran, so the error is the host's to answer.
    if (!hasContext(request)) throw error
    if (isProxyQuestion(request)) reply.headers(browserHeaders)
    return sendFailure(contextOf(request), error)
  })

  await app.register(assetRoutes)
  await app.register(async (pages) => {
    requireDeclarations(pages)
    const screens = screensOf(pages)
    for (const feature of siteOf(app).features) {
      await feature.register?.(pages)
      for (const add of feature.screens) add(screens)
    }
  })
}
