import Fastify from 'fastify'
import menugate from 'menugate'

export const app = Fastify()

await app.register(menugate, {
  prefix: '/admin',
  databaseUrl: process.env.MENUGATE_DATABASE_URL ?? 'file:./data/menugate.db',
  columns: [
    {
      name: 'Sales',
      actions: [
        { action: 'orders.view', name: 'Orders', url: '/orders' },
        { action: 'orders.refund', name: 'Refund an order' },
      ],
    },
  ],
})

app.get('/orders', { config: { action: 'orders.view' } }, async (request) => ({
  mayRefund: request.master.can('orders.refund'),
}))
app.get('/status', { config: { access: 'public' } }, async () => 'ok')
