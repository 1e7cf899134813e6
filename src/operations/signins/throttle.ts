import type { Client, Database } from '../../db/database.js'
import { Refusal } from '../../domain/errors.js'
import { limits } from '../../domain/limits.js'
import { canonicalName, searchable } from '../../domain/names.js'
import { digest } from './secrets.js'

// A digest, because people sometimes type their password into the name box.
export const accountOf = (name: string) => digest(canonicalName(name))

const windowStart = () => new Date(Date.now() - limits.throttleMs)

/** Counts an attempt before its password is checked, so parallel guesses cannot outrun the limit. */
export async function countAttempt(db: Database, name: string, address: string): Promise<void> {
  const account = accountOf(name)
  // Asked of the reader first, so that a flood of refused attempts never queues for the writer.
  await refuseIfThrottled(db.read, name, address)
  await db.transaction(async (tx) => {
    await tx.signInAttempt.deleteMany({ where: { startedAt: { lte: windowStart() } } })
    await refuseIfThrottled(tx, name, address)
    await tx.signInAttempt.upsert({
      where: { account_address: { account, address } },
      create: { account, address, count: 1, startedAt: new Date() },
      update: { count: { increment: 1 } },
    })
  })
}

/** Forgets one address's attempts, or everybody's. Tells whether there were any. */
export async function forgetAttempts(tx: Client, name: string, address?: string): Promise<boolean> {
  const { count } = await tx.signInAttempt.deleteMany({ where: { account: accountOf(name), address } })
  return count > 0
}

export async function isLocked(client: Client, name: string): Promise<boolean> {
  const attempts = await client.signInAttempt.findMany({
    where: { account: accountOf(name), startedAt: { gt: windowStart() } },
  })
  return (
    attempts.some(({ count }) => count >= limits.failuresPerAccountAndAddress) ||
    attempts.reduce((sum, { count }) => sum + count, 0) >= limits.failuresPerAccount
  )
}

async function refuseIfThrottled(client: Client, name: string, address: string): Promise<void> {
  const account = accountOf(name)
  const failures = async (where: { account?: string; address?: string }) => {
    const { _sum } = await client.signInAttempt.aggregate({
      where: { ...where, startedAt: { gt: windowStart() } },
      _sum: { count: true },
    })
    return _sum.count ?? 0
  }
  // Strangers who exhaust the account's limit do not shut out an address that its owner has signed in from.
  const isFamiliar = () =>
    client.auditEvent.findFirst({ where: { actorKey: searchable(name), kind: 'signin.succeeded', address } })

  if (
    (await failures({ account, address })) >= limits.failuresPerAccountAndAddress ||
    (await failures({ address })) >= limits.failuresPerAddress ||
    ((await failures({ account })) >= limits.failuresPerAccount && !(await isFamiliar()))
  ) {
    throw new Refusal({ code: 'throttled', detail: limits.throttleMs / 60_000 })
  }
}
