import type { FastifyInstance } from 'fastify'
import { channels, isOn } from '../../changes/notice-queue.js'
import { limits } from '../../common/limits.js'
import { repeat } from '../../web/repeat.js'
import { type Site, siteOf } from '../../web/site.js'
import { deliver } from './deliver.js'
import { keepUp } from './upkeep.js'

const stops = new WeakMap<Site, AbortController>()

/** Aborted when the server begins to stop. */
export function stopOf(site: Site): AbortController {
  const stop = stops.get(site) ?? new AbortController()
  stops.set(site, stop)
  return stop
}

export async function startSender(app: FastifyInstance): Promise<void> {
  const site = siteOf(app)
  const stop = stopOf(site)
  app.addHook('preClose', async () => stop.abort())

  // Each by itself, so that a dead mail server does not hold up the chat.
  for (const channel of channels)
    repeat(app, limits.noticePollMs, async () => {
      // From memory, so that with nothing set up this asks the database nothing. Any request or the upkeep refreshes it.
      if (isOn(site.settingsOf.lastKnown(), channel)) await deliver(site, channel, stop.signal)
    })
  const runUpkeep = repeat(app, limits.sweepMs, async () => keepUp(site.db, await site.settingsOf()))
  app.addHook('onListen', async () => runUpkeep())
}
