import { test as base } from '@playwright/test'
import { serve } from './server.js'

export const test = base.extend({
  prefix: ['', { option: true }],
  server: async ({ prefix }, use) => {
    const server = await serve(prefix)
    await use(server)
    await server.stop()
  },
})
