import type { FastifyReply } from 'fastify'
import { write } from '../../changes/write.js'
import { Refusal } from '../../common/errors.js'
import { limits } from '../../common/limits.js'
import { digest } from '../../common/tokens.js'
import type { RequestContext } from '../../web/context.js'
import { setCookie, YEAR_SECONDS } from '../../web/cookies.js'
import { logFailure } from '../../web/logging.js'
import { startSession, takeFromSession } from '../../web/session-data.js'
import type { Site } from '../../web/site.js'
import { deviceToken, forgetAttempts, refundAttempt } from './throttle.js'

/** What somebody has shown to prove who they are. */
export interface Proof {
  id: number
  /** How, as in `password`, `password+totp` or `passkey`. The sign-in and the log keep it. */
  method: string
  /** No second step is asked for: it was given, or the method is worth two. */
  isComplete?: boolean
  /** The hash of the password that was known or has just been chosen. The proof is void once that is replaced. */
  hash?: string
  /** The link to the company account that was used. The proof is void once that is gone. */
  identityId?: number
  /** What the throttle counted the attempt against. */
  source?: string
}

/** The person, as long as nothing has voided their proof. */
export const stillProved = ({ id, hash, identityId }: Proof) => ({
  id,
  password: hash,
  identities: identityId === undefined ? undefined : { some: { id: identityId } },
})

/** A sign-in that waits for its second step. It has no row in the sign-in table, so it opens nothing. */
export interface Halfway {
  proof: Proof
  next: string
  message?: string
  /** Its own end, because every save prolongs the session that holds it. */
  until: number
}

declare module '../../web/session-data.js' {
  interface SessionData {
    halfway: Halfway
  }
}

/** The one place that signs a browser in, whatever proved the person. It answers with the redirect that follows. */
export async function signIn(ctx: RequestContext, proof: Proof, next: string, message?: string): Promise<FastifyReply> {
  const { site, request, address } = ctx
  const userAgent = request.headers['user-agent'] ?? ''
  const cookie = await issueSignIn(site, proof, { address, userAgent, replaces: ctx.signInId }).catch((error) => {
    // Not awaited, because the database may still be busy.
    if (!(error instanceof Refusal)) refundProof(site, proof).catch((failure) => logFailure(request.log, failure))
    throw error
  })
  if (!cookie) {
    await startSession(ctx, { halfway: { proof, next, message, until: Date.now() + limits.sessionDataMs } })
    return ctx.done(`${site.base}/login/code`)
  }
  setCookie(ctx, 'session', cookie)
  if (proof.hash) setCookie(ctx, 'device', deviceToken(proof.hash), { maxAge: YEAR_SECONDS })
  return ctx.done(next, message)
}

/** The proof was right and only the database failed, so trying again must not lock the account. */
async function refundProof({ db }: Site, { id, source }: Proof): Promise<void> {
  if (!source) return
  await db.transaction(async (tx) => {
    const master = await tx.master.findUnique({ where: { id } })
    if (master) await refundAttempt(tx, master.name, source)
  })
}

/** Finishes the browser's half-finished sign-in, once its second step has been checked. */
export async function finishSignIn(
  ctx: RequestContext,
  masterId: number,
  method: string,
  note?: string,
): Promise<FastifyReply> {
  const halfway = await takeFromSession(ctx, 'halfway')
  if (halfway?.proof.id !== masterId || halfway.until <= Date.now()) throw new Refusal({ code: 'signedOut' })
  const { proof, next, message } = halfway
  return signIn(
    ctx,
    { ...proof, method: `${proof.method}+${method}`, isComplete: true },
    next,
    [message, note].filter(Boolean).join(' '),
  )
}

interface Device {
  address: string
  userAgent: string
  /** The sign-in that this browser had until now. */
  replaces?: string
}

/** Gives the new sign-in's cookie, or nothing if the person owes a second step. */
export async function issueSignIn(site: Site, proof: Proof, device: Device): Promise<string | undefined> {
  const { id, method } = proof
  const { address, userAgent, replaces = '' } = device
  const session = await site.sessions.open()
  return write({ db: site.db, actor: { kind: 'master', id, address } }, null, async ({ tx, actor, log }) => {
    // The password may have been reset while the old one was being checked.
    const master = await tx.master.findFirst({ where: stillProved(proof) })
    if (!master || actor.id === null) throw new Refusal({ code: 'wrongSignIn' })
    await tx.signIn.deleteMany({ where: { id: replaces } })
    if (actor.hasSecondStep && !proof.isComplete) {
      if (proof.source) await refundAttempt(tx, master.name, proof.source)
      return undefined
    }

    const now = new Date()
    await tx.signIn.create({
      data: {
        id: digest(session.sessionId),
        masterId: id,
        address,
        userAgent: userAgent.slice(0, 300),
        method,
        createdAt: now,
        lastSeenAt: now,
      },
    })
    await tx.master.update({ where: { id }, data: { lastSignInAt: now } })
    await forgetAttempts(tx, master.name, proof.source ?? address)
    log.record({ kind: 'signin.succeeded', master, after: { method } })
    return session.encryptedSessionId
  })
}
