import type { FastifyInstance } from 'fastify'
import { logFailure } from './logging.js'

/**
 * One run at a time. Closing waits for it and allows no other, so that it never meets a closed database. Gives the
 * function that starts a run out of turn.
 */
export function repeat(app: FastifyInstance, everyMs: number, job: () => Promise<unknown>): () => void {
  let running: Promise<unknown> | undefined
  let isClosed = false
  function run(): void {
    if (isClosed) return
    running ??= job()
      .catch((error) => logFailure(app.log, error))
      .finally(() => {
        running = undefined
      })
  }
  const timer = setInterval(run, everyMs).unref()
  app.addHook('onClose', async () => {
    isClosed = true
    clearInterval(timer)
    await running
  })
  return run
}
