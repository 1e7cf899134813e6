import assert from 'node:assert/strict'
import { after, test } from 'node:test'
import { actAs } from 'menugate/testing'
import { app } from './minimal.js'

after(() => app.close())

test('a clerk sees orders but may not refund', async () => {
  const { headers } = await actAs(app, { actions: ['orders.view'] })
  const response = await app.inject({ url: '/orders', headers })
  assert.deepEqual(response.json(), { mayRefund: false })
})
