import { randomUUID } from 'node:crypto'
import type { Socket } from 'node:net'
import Fastify, { type FastifyInstance } from 'fastify'
import { SetupError } from '../common/errors.js'
import { menugate } from '../plugin.js'
import { sendNotFound } from '../web/failures.js'
import { requestSerializer } from '../web/logging.js'
import { RequestLog } from './request-log.js'
import { pluginOptions, serverSettings } from './settings.js'

const DRAIN_MS = 30_000

export async function serve(env: NodeJS.ProcessEnv): Promise<FastifyInstance> {
  const settings = serverSettings(env)
  const options = pluginOptions(env)
  const app = createServer(settings)
  const drain = drainer(app)
  app.addHook('onRequest', (request, reply, done) => {
    reply.header('x-request-id', request.id)
    done()
  })
  await app.register(menugate, options)
  app.setNotFoundHandler(sendNotFound)

  try {
    await app.listen({ host: settings.host, port: settings.port })
  } catch (cause) {
    await app.close()
    throw new SetupError(`Cannot serve on ${settings.host}:${settings.port}: ${(cause as Error).message}`, { cause })
  }
  console.log(`Menugate is serving at ${options.publicUrl ?? app.listeningOrigin}`)
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, drain)
  return app
}

/** Gives the function that lets running requests finish, and then stops the server. */
function drainer(app: FastifyInstance): () => Promise<void> {
  const sockets = new Set<Socket>()
  app.server.on('connection', (socket: Socket) => sockets.add(socket.once('close', () => sockets.delete(socket))))

  function closeIdle(): void {
    // One that was busy would otherwise be kept alive after its answer.
    app.server.closeIdleConnections()
    // Browsers connect ahead of a click, and Node does not count those as idle.
    for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy()
  }
  return async () => {
    setInterval(closeIdle, 100).unref()
    setTimeout(() => app.server.closeAllConnections(), DRAIN_MS).unref()
    await app.close()
  }
}

function createServer({ logLevel, trustProxy }: ReturnType<typeof serverSettings>): FastifyInstance {
  try {
    return Fastify({
      trustProxy,
      genReqId: () => randomUUID(),
      requestTimeout: 300_000,
      // The plugin may have to migrate, or wait for another process that does, and has its own limit for that.
      pluginTimeout: 0,
      logger: { level: logLevel, serializers: { req: requestSerializer } },
      childLoggerFactory: (logger, bindings, options) => new RequestLog(logger, bindings, options),
    })
  } catch (cause) {
    throw new SetupError(`MENUGATE_TRUST_PROXY must list addresses or ranges: ${(cause as Error).message}`, { cause })
  }
}
