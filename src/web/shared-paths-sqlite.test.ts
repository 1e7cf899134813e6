import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { startApp } from '../test-support/app.js'
import { releasedFile } from '../test-support/released.js'

const released = readFileSync(releasedFile('paths.txt'), 'utf8').split('\n')

test.each(['before', 'after'])(
  'with no prefix, a host keeps any path that the release left free, when it adds its routes %s Menugate',
  async (when) => {
    const routes = []
    await startApp({ before: async (app) => void app.addHook('onRoute', (route) => void routes.push(route)) })
    const added = routes.filter(
      ({ method, url }) => ['GET', 'POST'].includes(method) && !released.includes(url) && !url.startsWith('/menugate-'),
    )
    expect(added.map(({ url }) => url)).toEqual(expect.arrayContaining(['/reviews', '/login/oidc']))

    const { app } = await startApp({
      async [when](host) {
        for (const { method, url } of added)
          host.route({
            method,
            url: url.replace(':id', ':key'),
            config: { access: 'public' },
            handler: async () => url,
          })
      },
    })
    for (const { method, url } of added)
      expect((await app.inject({ method, url: url.replace(/:\w+|\*/g, '7') })).body).toBe(url)
  },
)
