import { z } from 'zod'
import type { Database } from '../../db/database.js'
import { Refusal } from '../../domain/errors.js'
import { limits } from '../../domain/limits.js'
import { because, type Input, parse, requiredText } from '../input.js'
import { findByName } from '../staff/find.js'
import { write } from '../write.js'
import { alive } from './live.js'
import { verifyPassword } from './secrets.js'
import { countAttempt, forgetAttempts } from './throttle.js'

export interface Device {
  signInId: string
  address: string
  userAgent: string
  /** The sign-in that this browser had until now. */
  replaces?: string
}

const credentials = z.object({
  name: requiredText(64),
  password: z.string().min(1, because('required')).max(limits.passwordMax, because('tooLong')),
})

/** Checks a name and password under the throttle. The answer is the same whichever of them is wrong. */
export async function authenticate(db: Database, input: Input, address: string): Promise<{ id: number; hash: string }> {
  const { name, password } = parse(credentials, input)
  await countAttempt(db, name, address)
  const master = await findByName(db.read, name)
  const matches = await verifyPassword(master?.password, password)
  if (matches && master?.password && !master.disabled) return { id: master.id, hash: master.password }

  // An unknown name is not recorded: it may be a password typed into the wrong box.
  await write({ db, actor: { kind: 'visitor', address } }, null, async ({ record }) => {
    record({ kind: 'signin.failed', master: master ?? undefined })
  })
  throw new Refusal({ code: 'wrongSignIn' })
}

export function startSignIn(db: Database, proof: { id: number; hash: string }, device: Device): Promise<void> {
  const { signInId, address, userAgent, replaces = '' } = device
  return write({ db, actor: { kind: 'master', id: proof.id, address } }, null, async ({ tx, record }) => {
    // The password may have been reset while the old one was being checked.
    const master = await tx.master.findFirst({ where: { id: proof.id, password: proof.hash } })
    if (!master) throw new Refusal({ code: 'wrongSignIn' })

    const now = new Date()
    await tx.signIn.deleteMany({ where: { OR: [{ id: replaces }, { masterId: master.id, NOT: alive() }] } })
    await tx.signIn.create({
      data: {
        id: signInId,
        masterId: master.id,
        address,
        userAgent: userAgent.slice(0, 300),
        createdAt: now,
        lastSeenAt: now,
      },
    })
    await tx.master.update({ where: { id: master.id }, data: { lastSignInAt: now } })
    await forgetAttempts(tx, master.name, address)
    record({ kind: 'signin.succeeded', master })
  })
}
