import { once } from 'node:events'
import { connect } from 'node:net'

export interface Call {
  path: string
  headers?: Record<string, string>
  body?: string
  status: number
  /** Text that the answer's headers or body must contain. */
  expect: string
  /** Only sets the scene for the next call. */
  isUntimed?: boolean
}

export interface Limits {
  connections: number
  seconds: number
}

/** A turn goes on where the last one stopped, or short turns would all measure the same few calls. */
const positions = new WeakMap<Call[], number>()

/**
 * Keeps each connection busy with the next call, and fails on a wrong answer. On sockets and not through an HTTP
 * client, which would be slower than the bare server and so flatter every ratio.
 */
export async function load(port: number, calls: Call[], { connections, seconds }: Limits) {
  const requests = calls.map(encode)
  const times: number[] = []
  const start = performance.now()
  let next = positions.get(calls) ?? 0

  async function keepBusy(): Promise<void> {
    const socket = connect({ port, host: '127.0.0.1', noDelay: true })
    let [index, sentAt, missing] = [0, 0, -1]
    let chunks: Buffer[] = []
    const send = () => {
      index = next++ % calls.length
      sentAt = performance.now()
      socket.write(requests[index] as Buffer)
    }
    socket.on('data', (chunk: Buffer) => {
      if (missing < 0) {
        const headEnd = chunk.indexOf('\r\n\r\n') + 4
        missing = headEnd + Number(/content-length: (\d+)/i.exec(chunk.toString('latin1', 0, headEnd))?.[1] ?? 0)
      }
      chunks.push(chunk)
      missing -= chunk.length
      if (missing > 0) return
      const now = performance.now()
      const answer = chunks.length === 1 ? chunk : Buffer.concat(chunks)
      const { path, status, expect, isUntimed } = calls[index] as Call
      if (!isUntimed) times.push(now - sentAt)
      chunks = []
      missing = -1
      if (Number(answer.toString('latin1', 9, 12)) !== status || !answer.includes(expect))
        socket.destroy(
          new Error(`${path} should give ${status} with "${expect}", and gave:\n${answer.toString('utf8', 0, 300)}`),
        )
      else if (isUntimed || now - start < seconds * 1000) send()
      else socket.end()
    })
    socket.once('connect', send)
    await once(socket, 'close')
  }

  await Promise.all(Array.from({ length: connections }, keepBusy))
  positions.set(calls, next)
  return { perSecond: times.length / ((performance.now() - start) / 1000), medianMs: median(times) }
}

export const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN

function encode({ path, headers, body }: Call): Buffer {
  const form = body && {
    'content-type': 'application/x-www-form-urlencoded',
    'content-length': Buffer.byteLength(body),
  }
  const lines = Object.entries({ host: 'localhost', ...headers, ...form }).map(
    ([name, value]) => `${name}: ${value}\r\n`,
  )
  return Buffer.from(`${body ? 'POST' : 'GET'} ${encodeURI(path)} HTTP/1.1\r\n${lines.join('')}\r\n${body ?? ''}`)
}
