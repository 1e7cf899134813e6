import { setImmediate as nextTurn } from 'node:timers/promises'

const LONGEST_GATHERING_MS = 2

/**
 * Requests that arrive in one turn of the event loop share one query, and so do those that arrive while the last one is
 * under way. A query starts after the last of its requests has joined, so none gets an answer from before its arrival.
 */
export function sharedRead<Key, Answer>(load: (keys: Key[]) => Promise<Answer>): (key: Key) => Promise<Answer> {
  let waiting: { keys: Set<Key>; answer: Promise<Answer> } | undefined
  let running: Promise<unknown> | undefined

  async function gatherAndLoad(keys: Set<Key>): Promise<Answer> {
    await (running ? briefly(running) : nextTurn())
    waiting = undefined
    const answer = load([...keys])
    running = answer
    try {
      return await answer
    } finally {
      if (running === answer) running = undefined
    }
  }

  return (key) => {
    if (!waiting) {
      const keys = new Set<Key>()
      waiting = { keys, answer: gatherAndLoad(keys) }
    }
    waiting.keys.add(key)
    return waiting.answer
  }
}

/** A query that hangs must not hold up the next. */
function briefly(running: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const end = () => resolve(clearTimeout(timer))
    const timer = setTimeout(end, LONGEST_GATHERING_MS)
    running.then(end, end)
  })
}
