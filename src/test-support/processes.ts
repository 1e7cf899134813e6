import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { expect, onTestFinished } from 'vitest'
import { browser } from './browser.js'
import { commandEnv, packedCommand, shippedCommand } from './pack-command.js'

const envFor = (url, more?) => commandEnv({ MENUGATE_DATABASE_URL: url, PORT: '0', ...more })

export const runApart = (url, args, input = '', env = {}) =>
  execute([...packedCommand, ...args], envFor(url, env), input)

/** Slower than `runApart`: the files of the build, each loaded by Node itself. */
export const runAsShipped = (url, args, input = '') => execute([...shippedCommand, ...args], envFor(url), input)

function execute(args, env, input) {
  return new Promise((resolve) => {
    const done = (error, stdout, stderr) =>
      resolve({ status: error ? (error.code ?? error.signal) : 0, output: stdout + stderr })
    execFile(process.execPath, args, { env }, done).stdin.end(input)
  })
}

/** The built server in a process of its own. */
export async function startServer(url, env = {}) {
  const child = spawn(process.execPath, [...packedCommand, 'serve'], {
    env: envFor(url, env),
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  const exit = once(child, 'close')
  onTestFinished(async () => {
    child.kill('SIGKILL')
    await exit
  })
  let output = ''
  child.stdout.on('data', (data) => {
    output += data
  })
  await expect.poll(() => output, { timeout: 60_000, interval: 10 }).toContain('is serving at')
  const origin = env.PORT ? `http://127.0.0.1:${env.PORT}` : /serving at (\S+)/.exec(output)[1]

  // Fastify's inject, over a real socket.
  async function send({ url, method, headers, body }) {
    const response = await fetch(origin + url, { method, headers, body, redirect: 'manual' })
    const cookies = response.headers.getSetCookie().map((cookie) => /^([^=]+)=([^;]*)/.exec(cookie))
    return {
      statusCode: response.status,
      headers: Object.fromEntries(response.headers),
      cookies: cookies.map(([, name, value]) => ({ name, value: decodeURIComponent(value) })),
      body: await response.text(),
    }
  }
  return {
    child,
    exit,
    origin,
    output: () => output,
    /** With another client, it is that browser's next request, sent to this server. */
    visitor: (client?) => browser({ inject: send }, '', undefined, client?.jar),
  }
}
