import type { FastifyInstance } from 'fastify'
import { channels, isOn } from '../../changes/notice-queue.js'
import { limits } from '../../common/limits.js'
import { logFailure } from '../../web/logging.js'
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
  // Each job by itself, so that a dead mail server does not hold up the chat.
  const running = new Map<string, Promise<unknown>>()
  function run(name: string, job: () => Promise<unknown>): void {
    if (running.has(name) || stop.signal.aborted) return
    const done = job().catch((error) => logFailure(app.log, error))
    running.set(
      name,
      done.finally(() => running.delete(name)),
    )
  }

  // From memory, so that with nothing set up this asks the database nothing. Any request or the upkeep refreshes it.
  const sender = setInterval(() => {
    for (const channel of channels)
      if (isOn(site.settingsOf.lastKnown(), channel)) run(channel, () => deliver(site, channel, stop.signal))
  }, limits.noticePollMs).unref()
  const runUpkeep = () => run('upkeep', async () => keepUp(site.db, await site.settingsOf()))
  const upkeep = setInterval(runUpkeep, limits.sweepMs).unref()
  app.addHook('onListen', async () => runUpkeep())

  app.addHook('preClose', async () => {
    clearInterval(sender)
    clearInterval(upkeep)
    stop.abort()
    await Promise.all(running.values())
  })
}
