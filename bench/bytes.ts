import { once } from 'node:events'
import { get, type IncomingMessage } from 'node:http'
import { buffer } from 'node:stream/consumers'
import { gunzipSync } from 'node:zlib'
import type { Installation } from './installation.js'
import { heading, row } from './report.js'

const pages = {
  "Administrator's home": '/',
  'Staff list': '/staff',
  "A person's form": '/staff/2',
  "A group's actions": '/groups/2/actions',
  "A group's members": '/groups/2/members',
  'Action list': '/actions',
  'Arranging the menu': '/arrange',
  'Duties kept apart': '/conflicts',
  'Audit log': '/audit',
}

/** What a browser is sent, for somebody who has every action in their menu. */
export async function measureBytes({ root, size }: Installation, port: number): Promise<void> {
  heading('KB of a page', 'Uncompressed', 'On the wire', 'At most')
  for (const [name, path] of Object.entries(pages)) {
    const headers = { ...root.headers, 'accept-encoding': 'gzip, deflate' }
    const [response] = (await once(get({ host: '127.0.0.1', port, path, headers }), 'response')) as [IncomingMessage]
    const sent = await buffer(response)
    const page = response.headers['content-encoding'] === 'gzip' ? gunzipSync(sent) : sent
    if (response.statusCode !== 200 || !page.includes(`"/pages/${size.actions - 1}"`))
      throw new Error(`${path} should give the whole menu, and gave ${response.statusCode}.`)
    row(name, page.length / 1000, sent.length / 1000, 40)
  }
}
