import { availableParallelism } from 'node:os'
import pLimit from 'p-limit'
import { z } from 'zod'
import { found } from '../../common/errors.js'
import { because, type Input, parse, requiredText } from '../../common/input.js'
import { limits } from '../../common/limits.js'
import type { RequestContext } from '../../web/context.js'
import { readCookies } from '../../web/cookies.js'
import { isConfigured } from '../ldap/directory.js'
import { checkDirectoryPassword } from '../ldap/password.js'
import { findByName } from '../staff/find.js'
import type { Proof } from './issue.js'
import { verifyPassword } from './passwords.js'
import { refuseAttempt } from './refuse-attempt.js'
import { countAttempt, requireUnthrottled, sourceOf } from './throttle.js'
import { waitingRoom } from './waiting-room.js'

export const credentials = z.object({
  // Longer than an account's name, for `name@domain`.
  name: requiredText(254),
  password: z.string().min(1, because('required')).max(limits.passwordMax, because('tooLong')),
})

type Authenticated = Proof & { source: string }

// Hashing gets at most half of the cores and of Node's four threads, so a flood leaves the rest to those signed in.
const inTurn = pLimit(availableParallelism() >= 4 ? 2 : 1)
const whenAdmitted = waitingRoom()

/** Checks a name and password, here or in the directory, under the throttle. The answer is the same whichever is wrong. */
export async function authenticate(ctx: RequestContext, input: Input): Promise<Authenticated> {
  const { name, password } = parse(credentials, input)
  const master = await findByName(ctx.read, name)
  const identity = master && (await ctx.read.identity.findFirst({ where: { masterId: master.id, source: 'ldap' } }))
  // A name that nobody has here may be another spelling of somebody's in the directory.
  if (master ? !identity : !isConfigured(await ctx.settings())) return checkLocalPassword(ctx, name, password, master)

  const linked = master && identity ? { name: master.name, subject: identity.subject } : undefined
  const proved = await checkDirectoryPassword(ctx, { name, password, linked })
  const { id: identityId, masterId: id } = found(proved.identity)
  return { id, identityId, method: 'directory', source: ctx.address }
}

function checkLocalPassword(
  ctx: RequestContext,
  name: string,
  password: string,
  master: Awaited<ReturnType<typeof findByName>>,
): Promise<Authenticated> {
  return whenAdmitted(ctx.site.db, async () => {
    const source = sourceOf(ctx.address, readCookies(ctx, 'device'), master?.password)
    // Asked of the reader first, so that a flood of refused attempts waits for nothing.
    await requireUnthrottled(ctx.read, name, source)

    return inTurn(async () => {
      await countAttempt(ctx.site.db, name, source)
      const matches = await verifyPassword(master?.password, password)
      if (matches && master?.password && !master.disabled)
        return { id: master.id, method: 'password', hash: master.password, source }
      return refuseAttempt(ctx, name, source, master ?? undefined)
    })
  })
}
