import fastifyCookie from '@fastify/cookie'
import fastifySession from '@fastify/session'
import { newEnforcer, newModelFromString } from 'casbin'
import Fastify from 'fastify'
import { actionsOf, groupOf, type Size, times } from '../company.js'

declare module 'fastify' {
  interface Session {
    name: string
  }
}

const size: Size = JSON.parse(process.argv[2] ?? '')

// The cheap comparison comes first in the matcher, which is the faster order.
const model = newModelFromString(`[request_definition]
r = sub, act
[policy_definition]
p = sub, act
[role_definition]
g = _, _
[policy_effect]
e = some(where (p.eft == allow))
[matchers]
m = r.act == p.act && g(r.sub, p.sub)`)
const enforcer = await newEnforcer(model)
const keysOf = (group: number) => ['orders.view', ...actionsOf(size, group).map((index) => `a${index}`)]
model.addPolicies('p', 'p', times(size.groups, (group) => keysOf(group).map((key) => [`Group ${group}`, key])).flat())
model.addPolicies(
  'g',
  'g',
  times(size.staff, (index) => [`user${index}`, `Group ${groupOf(size, index)}`]),
)
await enforcer.buildRoleLinks()

const app = Fastify()
await app
  .register(fastifyCookie)
  .register(fastifySession, { secret: 'x'.repeat(32), rolling: false, cookie: { secure: false } })
app.get<{ Params: { name: string } }>('/login/:name', async ({ session, params }) => {
  session.name = params.name
  return 'signed in'
})
app.get('/orders', async ({ session: { name } }, reply) =>
  enforcer.enforceSync(name, 'orders.view') ? { name } : reply.code(403).send(),
)
console.log(`serving at ${await app.listen({ host: '127.0.0.1', port: 0 })}`)
