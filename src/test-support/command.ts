import { Readable, Writable } from 'node:stream'
import { format } from 'node:util'
import pLimit from 'p-limit'
import { runCommand } from '../cli/program.js'
import { dialect } from './databases.js'
import { runApart } from './processes.js'

// Each has the process's streams and environment to itself.
const inTurn = pLimit(1)

/**
 * The command, for a test that runs on both databases. A process of its own shows what only a fresh start can, such as
 * a message that was never loaded. That is the same on either database, so only one of them pays for it.
 */
export const run = dialect === 'sqlite' ? runHere : runApart

function runHere(url, args, input = '', env = {}) {
  return inTurn(async () => {
    const printed = { stdout: '', stderr: '' }
    const streamTo = (name) =>
      new Writable({
        write(chunk, _encoding, done) {
          printed[name] += chunk
          done()
        },
      })
    const [stdout, stderr] = [streamTo('stdout'), streamTo('stderr')]
    const lineTo =
      (stream) =>
      (...values) =>
        stream.write(`${format(...values)}\n`)

    const undo = [
      replace(process, { stdin: Readable.from([Buffer.from(input)]), stdout, stderr }),
      replace(process, { env: { ...process.env, MENUGATE_DATABASE_URL: url, ...env } }),
      replace(console, { log: lineTo(stdout), warn: lineTo(stderr), error: lineTo(stderr) }),
    ]
    try {
      await runCommand(args)
      return { status: process.exitCode ?? 0, output: printed.stdout + printed.stderr }
    } finally {
      process.exitCode = undefined
      for (const restore of undo) restore()
    }
  })
}

/** Gives the function that puts the old properties back. */
function replace(owner, values) {
  const usual = Object.keys(values).map((name) => [name, Object.getOwnPropertyDescriptor(owner, name)])
  for (const [name, value] of Object.entries(values)) Object.defineProperty(owner, name, { value, configurable: true })
  return () => Object.defineProperties(owner, Object.fromEntries(usual))
}
