import { STATUS_CODES } from 'node:http'
import { Validator } from '@seriousme/openapi-schema-validator'
import { expect, test, vi } from 'vitest'
import { startApp } from '../../test-support/app.js'
import { run } from '../../test-support/command.js'

async function withToken() {
  const site = await startApp({ prefix: '/admin' })
  const admin = await site.admin()
  await admin.post('/tokens', { tokenname: 'erp' })
  const token = /menugate_[\w-]{43}/.exec((await admin.get('/tokens')).body)[0]
  const call = async (path, body?, bearer = token) => {
    const headers = {
      authorization: `Bearer ${bearer}`,
      accept: 'text/html',
      ...(body && { 'content-type': 'application/json' }),
    }
    const response = await site.app.inject({
      url: `/admin/api/v1${path}`,
      method: body ? 'POST' : 'GET',
      headers,
      body,
    })
    return [response.statusCode, response.json()]
  }
  return { site, admin, token, call }
}

test('checks and access follow the resolver', async () => {
  const { site, admin, call } = await withToken()
  site.addActions('a', 'b')
  const ann = await site.person('张Ann', 'a', 'menugate.staff.view')
  const name = encodeURIComponent('张ann')
  expect(await call(`/check?name=${name}&action=a`)).toEqual([200, { allowed: true }])
  const checks = [
    ['张ANN', 'a'],
    ['张ann', 'b'],
    ['nobody', 'a'],
    ['root', 'missing'],
  ].map(([name, action]) => ({ name, action }))
  expect((await call('/check', { checks }))[1].results).toEqual(
    checks.map((check, index) => ({ ...check, allowed: index === 0 })),
  )
  expect((await call(`/staff/${name}/access`))[1]).toMatchObject({
    groups: [{ id: ann.groupId, name: 'Actions of 张Ann' }],
    actions: ['a', 'menugate.staff.view'],
    menu: [
      { name: 'Access control', items: [{ action: 'a' }, { name: 'Staff', url: 'http://localhost:80/admin/staff' }] },
    ],
  })
  await admin.post(`/staff/${ann.id}/disable`)
  expect(await call(`/check?name=${name}&action=a`)).toEqual([200, { allowed: false }])
  expect((await call(`/staff/${name}/access`))[1]).toMatchObject({ disabled: true, actions: [], menu: [] })
})

test('every error is JSON, and a cookie is no token', async () => {
  const { admin, call } = await withToken()
  for (const [status, code, ...request] of [
    [401, 'badToken', '/check?name=root&action=a', undefined, 'wrong'],
    [400, 'badParameter', '/check?name=root'],
    [400, 'badParameter', '/check', { checks: Array(1001).fill({ name: 'a', action: 'a' }) }],
    [400, 'badRequest', '/check', '{'],
    [404, 'notFound', '/staff/nobody%00/access'],
    [404, 'notFound', '/nothing'],
  ]) {
    expect(await call(...request)).toEqual([
      status,
      { statusCode: status, code, error: STATUS_CODES[status], message: expect.any(String) },
    ])
  }
  expect((await admin.get('/api/v1/staff/root/access')).headers['www-authenticate']).toBe('Bearer')
})

test('a token is stored hashed, shown once, shows its use and is revoked, by page or command', async () => {
  const { site, admin, token, call } = await withToken()
  const status = async (bearer) => (await call('/check?name=root&action=a', undefined, bearer))[0]
  expect(
    (await admin.get('/tokens')).body +
      JSON.stringify([site.sql.rows('SELECT * FROM menugate_token'), site.snapshot()]),
  ).not.toContain(token)
  const second = (await run(site.url, ['token', 'create', 'crm'])).output.trim()
  expect(await status(token)).toBe(200)
  await vi.waitFor(() => expect(site.one('SELECT count(lastused) FROM menugate_token')).toBe(1), { timeout: 20_000 })
  expect((await run(site.url, ['token', 'list'])).output).toMatch(/^crm\t.*never\nerp\t.*last used \d{4}/)

  await admin.post('/tokens/1/revoke')
  expect([await status(token), await status(second)]).toEqual([401, 200])
  expect((await run(site.url, ['token', 'revoke', 'crm'])).status).toBe(0)
  expect(await status(second)).toBe(401)
})

test('the OpenAPI description is valid', async () => {
  const [, description] = await (await withToken()).call('/openapi.json', undefined, '')
  expect(Object.keys(description.paths)).toEqual(['/check', '/staff/{name}/access'])
  expect(description.paths['/check'].get.responses.default.content['application/json'].schema.required).toContain(
    'error',
  )
  expect(await new Validator().validate(description)).toEqual({ valid: true })
})
