import { z } from 'zod'
import type { Client, Database } from '../../db/database.js'
import { Refusal } from '../../domain/errors.js'
import { limits } from '../../domain/limits.js'
import { type Input, parse } from '../input.js'
import { write } from '../write.js'
import { digest, hashPassword, newPassword, randomToken, requireConfirmed } from './secrets.js'
import { forgetAttempts } from './throttle.js'

/** Replaces any earlier link of this person, or with no person, the set-up link. */
export async function issueLink(tx: Client, masterId: number | null): Promise<string> {
  const token = randomToken()
  await tx.passwordLink.deleteMany({ where: { masterId } })
  await tx.passwordLink.create({
    data: { id: digest(token), masterId, expiresAt: new Date(Date.now() + limits.linkMs) },
  })
  return token
}

export function findLink(client: Client, token: unknown) {
  return client.passwordLink.findFirst({
    where: { id: digest(String(token)), expiresAt: { gt: new Date() } },
    include: { master: { select: { id: true, name: true, disabled: true } } },
  })
}

export async function linkOwner(client: Client, token: unknown) {
  const master = (await findLink(client, token))?.master
  if (!master || master.disabled) throw new Refusal({ code: 'deadLink' })
  return master
}

export async function redeemLink(db: Database, input: Input, address: string) {
  const { id, name } = await linkOwner(db.read, input.token)
  const { password } = parse(z.object({ password: newPassword }), input)
  requireConfirmed({ password, confirm: input.confirm })
  const hash = await hashPassword(password, name)

  await write({ db, actor: { kind: 'master', id, address } }, null, async ({ tx, record }) => {
    const master = await linkOwner(tx, input.token)
    // A trigger removes the link along with the old password's sign-ins.
    await tx.master.update({ where: { id }, data: { password: hash, mustChangePassword: false } })
    await forgetAttempts(tx, name)
    record({ kind: 'password.changed', master })
  })
  return { id, hash }
}
