export const PASSWORD = 'plum orchard ferry'

export function browser(app, base, remoteAddress = '127.0.0.1', jar = new Map()) {
  async function send(request) {
    const headers = { cookie: [...jar].map((pair) => pair.join('=')).join('; '), ...request.headers }
    const response = await app.inject({ ...request, remoteAddress, headers })
    for (const { name, value } of response.cookies) value ? jar.set(name, encodeURIComponent(value)) : jar.delete(name)
    return response
  }
  const get = (path, headers?) => send({ url: base + path, headers })
  async function token() {
    const page = await get('/login')
    return hidden(page.statusCode === 200 ? page : await get('/account/password'), '_csrf')
  }
  async function post(path, fields = {}) {
    const entries = Object.entries({ _csrf: fields._csrf ?? (await token()), ...fields })
    const body = new URLSearchParams(entries.flatMap(([name, value]) => [value].flat().map((item) => [name, item])))
    return send({
      method: 'POST',
      url: base + path,
      body: `${body}`,
      headers: { 'content-type': 'application/x-www-form-urlencoded' },
    })
  }
  return {
    jar,
    send,
    get,
    post,
    token,
    signIn: (name, password = PASSWORD, more = {}) => post('/login', { name, password, ...more }),
  }
}

export const hidden = (response, name) => new RegExp(`name="${name}" value="([^"]*)"`).exec(response.body)?.[1]
