import { type Problem, Refusal } from '../../domain/errors.js'
import { decide } from '../../domain/gate.js'
import { parseAddress } from '../../domain/gate-address.js'
import { ruleBook } from '../../operations/gateway/rules.js'
import { sendFailure } from '../failures.js'
import type { Screens } from '../screens.js'
import type { Visit } from '../visit.js'

const LONGEST_RETURN_URL = 1500

// Public, because the answer is about the cookie that the proxy passes on, and may be "sign in first".
export function gateScreens({ page }: Screens): void {
  page('/gate/nginx', 'public', (visit) =>
    answer(visit, header(visit, 'x-original-url'), header(visit, 'x-original-method'), 401),
  )

  page('/gate/forward', 'public', (visit) => {
    const [scheme, host, uri] = ['proto', 'host', 'uri'].map((name) => header(visit, `x-forwarded-${name}`))
    // Each part must be only itself, or the path could hide in the host.
    const isWhole = /^\w+$/.test(scheme ?? '') && /^[^/?#]+$/.test(host ?? '') && uri?.startsWith('/')
    return answer(visit, isWhole ? `${scheme}://${host}${uri}` : '', header(visit, 'x-forwarded-method'), 302)
  })
}

/** Node reads a header's bytes as Latin-1, so any beyond ASCII are turned into the escapes that they stand for. */
function header({ request }: Visit, name: string): string {
  return `${request.headers[name] ?? ''}`.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`)
}

async function answer(visit: Visit, url: string, method: string, signInStatus: 401 | 302) {
  const { reply } = visit
  visit.isOnOtherHost = true
  const { problem } = decide(await ruleBook(visit.read, visit.revision), url, method, visit.access)
  reply.header('cache-control', 'no-store')
  if (!problem) return reply.headers(identityOf(visit)).send()

  const target = signInTarget(visit, url, problem)
  return typeof target === 'string'
    ? reply.code(signInStatus).header('location', target).send()
    : sendFailure(visit, new Refusal(target))
}

/** All three every time, so that a proxy always replaces what the client sent. */
function identityOf({ usableAccess: access }: Visit) {
  return {
    'remote-user': encodeURIComponent(access?.name ?? ''),
    'remote-name': encodeURIComponent(access?.truename ?? access?.name ?? ''),
    'remote-groups': access?.groups.map(({ name }) => encodeURIComponent(name)).join(',') ?? '',
  }
}

function signInTarget({ site }: Visit, url: string, problem: Problem): string | Problem {
  const pages: Record<string, string> = { signedOut: '/login', mustChangePassword: '/account/password' }
  const page = pages[problem.code]
  if (!page) return problem
  const { origin } = new URL(url)
  const target = `${site.origin ?? origin}${site.base}${page}`
  const [asked, own] = [parseAddress(url), parseAddress(target)]
  if (asked?.host === own?.host && asked?.port === own?.port && asked?.path === own?.path)
    return { code: 'signInGated' }
  // A proxy refuses an answer whose headers are too long.
  return `${target}?next=${encodeURIComponent(url.length > LONGEST_RETURN_URL ? `${origin}/` : url)}`
}
