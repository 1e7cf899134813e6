import type { FastifyInstance } from 'fastify'
import { logFailure } from './logging.js'

/** One run at a time. Closing waits for it, so that it never meets a closed database. */
export function repeat(app: FastifyInstance, everyMs: number, job: () => Promise<unknown>): void {
  let running: Promise<unknown> | undefined
  const timer = setInterval(() => {
    running ??= job()
      .catch((error) => logFailure(app.log, error))
      .finally(() => {
        running = undefined
      })
  }, everyMs).unref()
  app.addHook('onClose', async () => {
    clearInterval(timer)
    await running
  })
}
