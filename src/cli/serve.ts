import Fastify, { type FastifyInstance } from 'fastify'
import { SetupError } from '../domain/errors.js'
import { menugate } from '../plugin.js'
import { sendNotFound } from '../web/failures.js'
import { pluginOptions, serverSettings } from './settings.js'

export async function serve(env: NodeJS.ProcessEnv): Promise<void> {
  const settings = serverSettings(env)
  const options = pluginOptions(env)
  const app = createServer(settings)
  await app.register(menugate, options)
  app.setNotFoundHandler(sendNotFound)

  try {
    await app.listen({ host: settings.host, port: settings.port })
  } catch (cause) {
    await app.close()
    throw new SetupError(`Cannot serve on ${settings.host}:${settings.port}: ${(cause as Error).message}`, { cause })
  }
  console.log(`Menugate is serving at ${options.publicUrl ?? app.listeningOrigin}`)
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => app.close())
}

function createServer({ logLevel, trustProxy }: ReturnType<typeof serverSettings>): FastifyInstance {
  try {
    return Fastify({
      trustProxy,
      logger: {
        level: logLevel,
        // Without the query, which may hold a one-time link.
        serializers: { req: ({ method, url, ip }) => ({ method, url: url.split('?')[0], remoteAddress: ip }) },
      },
    })
  } catch (cause) {
    throw new SetupError(`MENUGATE_TRUST_PROXY must list addresses or ranges: ${(cause as Error).message}`, { cause })
  }
}
