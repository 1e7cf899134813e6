import { RuleBook } from '../domain/gate-rules.js'
import type { Client } from './database.js'

/** Without a revision that this request has already read, it reads one. */
export type RuleCache = (revision?: bigint) => Promise<RuleBook>

export function createRuleCache(client: Client): RuleCache {
  let cached: { revision: bigint; book: RuleBook } | undefined
  return async (known) => {
    const revision = known ?? (await client.revision.findFirstOrThrow()).value
    if (cached?.revision === revision) return cached.book
    const book = new RuleBook(await client.gateRule.findMany())
    cached = { revision, book }
    return book
  }
}
