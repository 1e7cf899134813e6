import type { FastifyInstance } from 'fastify'
import type { Site } from '../../web/site.js'
import { issueSetupLink } from './administrator.js'

const print = (url: string) => console.log(`Create the first administrator at ${url}`)

/** Once the server listens, if there is no administrator yet. */
export function announceSetupLink(app: FastifyInstance, site: Site, announce = print): void {
  // Fastify does not wait for onListen, so the host may be closing before it or during it.
  let issuing: Promise<string | undefined> | undefined
  app.addHook('onListen', async () => {
    if (!app.server.listening) return
    issuing = issueSetupLink(site.db)
    const token = await issuing
    if (token && app.server.listening)
      announce(`${site.origin ?? app.listeningOrigin}${site.base}/setup?token=${token}`)
  })
  app.addHook('onClose', async () => void (await Promise.allSettled([issuing])))
}
