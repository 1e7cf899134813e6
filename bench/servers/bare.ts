import fastifyView from '@fastify/view'
import { Eta } from 'eta'
import Fastify from 'fastify'
import { ACTIONS_PER_GROUP, times } from '../company.js'

const links = times(ACTIONS_PER_GROUP, (index) => ({ url: `/pages/${index}`, name: `Page ${index}` }))

const app = Fastify()
await app.register(fastifyView, { engine: { eta: new Eta() }, root: 'bench/servers', production: true })
app.get('/', (_request, reply) => reply.viewAsync('bare.eta', { links }))
app.get('/orders', async () => ({ name: 'anybody' }))
console.log(`serving at ${await app.listen({ host: '127.0.0.1', port: 0 })}`)
