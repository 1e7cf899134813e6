import type { FastifyRequest } from 'fastify'
import { z } from 'zod'
import type { Author, Principal } from '../../changes/actor.js'
import { write } from '../../changes/write.js'
import { enforce, type Problem, Refusal } from '../../common/errors.js'
import { type Input, parse, requiredText } from '../../common/input.js'
import { digest, randomToken } from '../../common/tokens.js'
import type { Client } from '../../db/database.js'
import { noteUse } from '../../db/last-use.js'
import { contextOf } from '../../web/context.js'
import { logFailure } from '../../web/logging.js'

const EDIT = 'menugate.tokens.edit'
const tokenForm = z.object({ tokenname: requiredText(100), kind: z.enum(['read', 'scim']).default('read') })

type TokenKind = z.infer<typeof tokenForm>['kind']

export interface Token {
  id: number
  name: string
  /** What the request's answers must be as fresh as. */
  revision: bigint
}

/**
 * Rule 4. A SCIM token gives, with no end, whatever mappings and conditions give, and takes over the people of an
 * earlier token of its name. Revoking one keeps leavers in.
 */
export const whyNotManageToken = (actor: Principal, kind: string): Problem | undefined =>
  kind === 'scim' && actor.superUntil !== Infinity ? { code: 'scimSuperOnly' } : undefined

const logged = (kind: string) => (kind === 'scim' ? { source: kind } : undefined)

export const listTokens = (client: Client) =>
  client.apiToken.findMany({ omit: { digest: true }, orderBy: { name: 'asc' } })

export async function createToken(author: Author, input: Input): Promise<string> {
  const { tokenname: name, kind } = parse(tokenForm, input)
  // The prefix lets a scanner for leaked secrets recognise it.
  const token = `menugate_${randomToken()}`
  await write(author, EDIT, async ({ tx, actor, log }) => {
    enforce(whyNotManageToken(actor, kind))
    enforce((await tx.apiToken.findUnique({ where: { name } })) ? { code: 'duplicate', field: 'tokenname' } : undefined)
    await tx.apiToken.create({
      data: { name, kind, digest: digest(token), createdByName: actor.name, createdAt: new Date() },
    })
    log.record({ kind: 'token.created', target: name, after: logged(kind) })
  })
  return token
}

export async function revokeToken(author: Author, input: Input): Promise<void> {
  const { tokenname: name } = parse(tokenForm, input)
  await write(author, EDIT, async ({ tx, actor, log }) => {
    const token = await tx.apiToken.findUnique({ where: { name } })
    if (!token) throw new Refusal({ code: 'unknownChoice', detail: name })
    enforce(whyNotManageToken(actor, token.kind))
    await tx.apiToken.delete({ where: { name } })
    log.record({ kind: 'token.revoked', target: name, before: logged(token.kind) })
  })
}

/** A request's bearer token, which opens only the API of its own kind. */
export async function confirmBearer(request: FastifyRequest, kind: TokenKind): Promise<Token> {
  const { db } = contextOf(request).site
  const tokenDigest = digest(/^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1] ?? '')
  const [row] = await db.read.$queryRaw<{ id: number; name: string; lastused: Date | null; value: bigint }[]>`
    SELECT t.id, t.name, t.lastused, r.value FROM menugate_token t, menugate_revision r
    WHERE t.digest = ${tokenDigest} AND t.kind = ${kind}`
  if (!row) throw new Refusal({ code: kind === 'scim' ? 'scimBadToken' : 'badToken' })
  noteUse(db, markUsed, tokenDigest, row.lastused?.getTime())?.catch((error) => logFailure(request.log, error))
  return { id: Number(row.id), name: row.name, revision: row.value }
}

const markUsed = (tx: Client, digests: string[]) =>
  tx.apiToken.updateMany({ where: { digest: { in: digests } }, data: { lastUsedAt: new Date() } })
