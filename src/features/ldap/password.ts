import { Refusal } from '../../common/errors.js'
import { describeProblem, translator } from '../../common/language.js'
import type { RequestContext } from '../../web/context.js'
import { refuseAttempt } from '../sign-in/refuse-attempt.js'
import { countAttempt, refundAttempt, requireUnthrottled } from '../sign-in/throttle.js'
import { waitingRoom } from '../sign-in/waiting-room.js'
import { withConnection } from './connection.js'
import { openDirectory } from './directory.js'
import { DirectoryFailure } from './failure.js'
import { bareName, findPerson, readPeopleById } from './people.js'
import { LDAP } from './plan.js'

interface Attempt {
  name: string
  password: string
  /** The account here that has this name, and its id in the directory. */
  linked?: { name: string; subject: string }
  /** For linking. Otherwise only the password of somebody who could sign in is put to the directory. */
  needsNoAccount?: boolean
}

// Apart from the queue for local passwords, so that a directory that hangs keeps out no local administrator.
const whenAdmitted = waitingRoom()

/**
 * Checks a directory password under the throttle, where every spelling of a person's name counts as `account`.
 * The caller takes back the attempt that proved right.
 */
export async function checkDirectoryPassword(ctx: RequestContext, attempt: Attempt) {
  const { site, address } = ctx
  await requireUnthrottled(ctx.read, attempt.linked?.name ?? bareName(attempt.name), address)
  return whenAdmitted(site.db, async () => {
    const { verdict, account, person, identity } = await ask(ctx, attempt)
    if (verdict === 'right' && person) return { account, person, identity }
    if (verdict !== 'expired') return refuseAttempt(ctx, account, address, identity?.master)
    await site.db.transaction((tx) => refundAttempt(tx, account, address))
    throw new Refusal({ code: 'directoryPasswordExpired' })
  })
}

async function ask(ctx: RequestContext, { name, password, linked, needsNoAccount }: Attempt) {
  const { site, read, address } = ctx
  const directory = await openDirectory(site, await ctx.settings()).catch((error) => reportDown(ctx, error))
  return withConnection(directory, async (connection) => {
    const person = linked ? (await readPeopleById(connection, [linked.subject]))[0] : await findPerson(connection, name)
    const subject = linked?.subject ?? person?.id
    const identity = subject
      ? await read.identity.findFirst({ where: { ...LDAP, subject }, include: { master: true } })
      : null
    const master = identity?.master
    const account = master?.name ?? person?.name ?? bareName(name)
    await countAttempt(site.db, account, address)
    const mayTry = person && !person.disabled && (master ? !master.disabled : needsNoAccount)
    return {
      verdict: mayTry ? await connection.checkPassword(person.dn, password) : 'wrong',
      account,
      person,
      identity,
    }
  }).catch((error) => {
    if (!(error instanceof DirectoryFailure)) throw error
    return reportDown(ctx, error)
  })
}

/** The cause is for the server's log, and not for whoever is at the form. */
function reportDown({ request }: RequestContext, error: unknown): never {
  if (!(error instanceof Refusal)) throw error
  request.log.error(describeProblem(translator('en'), error.problems[0]))
  throw new Refusal({ code: 'directoryDown' })
}
