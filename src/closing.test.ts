import Fastify from 'fastify'
import { expect, onTestFinished, test, vi } from 'vitest'
import { limits } from './common/limits.js'
import { menugate } from './plugin.js'
import { plainSql } from './test-support/databases.js'
import { installedDatabase } from './test-support/installed.js'

async function startLoggingHost() {
  const [url, logged] = [await installedDatabase(), []]
  const app = Fastify({ pluginTimeout: 0, logger: { level: 'warn', stream: { write: (line) => logged.push(line) } } })
  await app.register(menugate, { databaseUrl: url, onSetupLink() {} })
  return { app, logged, sql: plainSql(url) }
}

test('a host that closes as soon as it listens logs no failure', async () => {
  const { app, logged } = await startLoggingHost()
  // Fastify runs these in turn, and does not wait for them.
  const hooksDone = new Promise((resolve) =>
    app.register(async (last) => last.addHook('onListen', async () => resolve())),
  )
  await app.listen({ host: '127.0.0.1', port: 0 })
  await app.close()
  await hooksDone
  expect(logged).toEqual([])
})

test('closing waits for a sweep that has begun', async () => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] })
  onTestFinished(() => void vi.useRealTimers())
  const { app, logged, sql } = await startLoggingHost()
  await app.ready()
  sql.exec("INSERT INTO menugate_link (id, expires) VALUES ('old', '2020-01-01T00:00:00.000+00:00')")
  vi.advanceTimersByTime(limits.sweepMs)
  await app.close()
  expect([sql.all('SELECT id FROM menugate_link'), logged]).toEqual([[], []])
})
