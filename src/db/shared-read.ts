import { setImmediate as nextTurn } from 'node:timers/promises'

/**
 * Requests that arrive in one turn of the event loop share one query. The query starts after the last of them has
 * joined, so none gets an answer from before its own arrival.
 */
export function sharedRead<Key, Answer>(load: (keys: Key[]) => Promise<Answer>): (key: Key) => Promise<Answer> {
  let waiting: { keys: Set<Key>; answer: Promise<Answer> } | undefined
  return (key) => {
    if (!waiting) {
      const keys = new Set<Key>()
      const answer = nextTurn().then(() => {
        waiting = undefined
        return load([...keys])
      })
      waiting = { keys, answer }
    }
    waiting.keys.add(key)
    return waiting.answer
  }
}
