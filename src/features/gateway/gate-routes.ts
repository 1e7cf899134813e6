import { handshakeUrl, parseAddress } from '../../common/addresses.js'
import { type Problem, Refusal } from '../../common/errors.js'
import { browserHeaders } from '../../web/browser-headers.js'
import type { RequestContext } from '../../web/context.js'
import { sendFailure, sendJsonFailure, sendSignInEnded, signInPages } from '../../web/failures.js'
import { isSignInFramed } from '../../web/framing.js'
import type { Screens } from '../../web/screens.js'
import { isPreflight, wantsPage } from './client.js'
import { callerOf, decide } from './decide.js'
import { identityHeaders, whyTooManyGroups } from './identity.js'
import { ruleBook } from './rules.js'

const LONGEST_RETURN_URL = 1500

// Public, because the answer is about the cookie that the proxy passes on, and may be "sign in first".
export function gateScreens({ proxyQuestion }: Screens): void {
  proxyQuestion('/gate/nginx', (ctx) =>
    answer(ctx, header(ctx, 'x-original-url'), header(ctx, 'x-original-method'), 401),
  )

  proxyQuestion('/gate/forward', (ctx) => {
    const [scheme, host, uri] = ['proto', 'host', 'uri'].map((name) => header(ctx, `x-forwarded-${name}`))
    // Each part must be only itself, or the path could hide in the host.
    const isWhole = /^\w+$/.test(scheme ?? '') && /^[^/?#]+$/.test(host ?? '') && uri?.startsWith('/')
    return answer(ctx, isWhole ? `${scheme}://${host}${uri}` : '', header(ctx, 'x-forwarded-method'), 302)
  })
}

/** Node reads a header's bytes as Latin-1, so any beyond ASCII are turned into the escapes that they stand for. */
function header({ request }: RequestContext, name: string): string {
  return `${request.headers[name] ?? ''}`.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`)
}

async function answer(ctx: RequestContext, askedUrl: string, method: string, signInStatus: 401 | 302) {
  const { request, reply } = ctx
  ctx.isOnOtherHost = true
  const url = handshakeUrl(askedUrl)
  ctx.askedUrl = url
  const book = await ruleBook(ctx.read, ctx.revision)
  const { problem } = decide(book, url, method, callerOf(ctx.access, ctx.obligation), isPreflight(request, method))
  reply.header('cache-control', 'no-store')
  if (!problem) return reply.headers(identityOf(ctx)).send()

  reply.headers(browserHeaders)
  const target = signInTarget(ctx, url, problem)
  const isPage = wantsPage(request, method)
  if (typeof target !== 'string') return (isPage ? sendFailure : sendJsonFailure)(ctx, new Refusal(target))
  // For a script too: an nginx may be set to redirect every 401.
  reply.header('location', target)
  if (!isPage) return sendJsonFailure(ctx, new Refusal(problem))
  return (await isSignInFramed(ctx)) ? sendSignInEnded(ctx, target, url) : reply.code(signInStatus).send()
}

/** Somebody whose groups do not fit gets this far only on a public path, and passes it as a visitor. */
function identityOf({ usableAccess: access, request }: RequestContext) {
  if (!whyTooManyGroups(access?.groups)) return identityHeaders(access)
  request.log.warn({ master: access?.name }, 'Passed as a visitor: their groups do not fit in Remote-Groups')
  return identityHeaders()
}

function signInTarget({ site }: RequestContext, url: string, problem: Problem): string | Problem {
  const page = signInPages[problem.code]
  if (!page) return problem
  const { origin } = new URL(url)
  const target = `${site.origin ?? origin}${site.base}${page}`
  const [asked, own] = [parseAddress(url), parseAddress(target)]
  if (asked?.host === own?.host && asked?.port === own?.port && asked?.path === own?.path)
    return { code: 'signInGated' }
  // A proxy refuses an answer whose headers are too long.
  return `${target}?next=${encodeURIComponent(url.length > LONGEST_RETURN_URL ? `${origin}/` : url)}`
}
