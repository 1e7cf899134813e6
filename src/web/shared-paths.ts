import type { FastifyInstance, HTTPMethods } from 'fastify'

export const API_PATH = '/api/v1'

// Hosts that were written before Menugate had these paths may use them too. The host's route then wins.
const sharedPaths = [
  '(import|export|rules|tokens|requests|conflicts|gate|api|scim|find|arrange|settings|directory|reviews)',
  'open/signed-in',
  'login/(code|passkey|oidc)',
  'account/(pins|totp|passkeys|recovery-codes|company|directory)',
  'groups/:[^/]+/conditions',
  'staff/:[^/]+/(company|directory|second-step|unlink)',
]
const shared = new RegExp(`^/(${sharedPaths.join('|')})(/|$)`)

export function isTakenByHost(app: FastifyInstance, method: HTTPMethods, path: string): boolean {
  const url = app.prefix + path
  const isTaken = (shared.test(path) || app.prefix.endsWith(API_PATH)) && app.hasRoute({ method, url })
  if (isTaken) warn(app, `${method} ${url}`)
  return isTaken
}

/** For the routes that the host adds after ours, which Fastify would refuse as duplicates. */
export function yieldSharedPaths(app: FastifyInstance, base: string): void {
  app.addHook('onRoute', (route) => {
    const { url, method, constraints } = route
    if (constraints || !url.startsWith(base) || !shared.test(url.slice(base.length))) return
    if (![method].flat().some((each) => app.hasRoute({ method: each, url }))) return
    // A route with a constraint is no duplicate, and comes first. This one matches every request.
    route.constraints = { host: /./ }
    warn(app, `${method} ${url}`)
  })
}

const warn = (app: FastifyInstance, route: string) =>
  app.log.warn(`${route} hides the Menugate route of the same path. Give Menugate a prefix to have both.`)
