import Fastify from 'fastify'
import menugate from 'menugate'

const app = Fastify()
await app.register(menugate, { prefix: '/admin', databaseUrl: process.env.MENUGATE_DATABASE_URL })
app.get('/orders', { config: { action: 'orders.view' } }, async (request) => ({ name: request.master.name }))
console.log(`serving at ${await app.listen({ host: '127.0.0.1', port: 0 })}`)
