import type { MessageKey } from '../common/language.js'
import { DAY_MS } from '../common/limits.js'
import { isMailAddress } from '../common/service-settings.js'
import type { Settings } from '../common/settings.js'
import { inSlices } from '../common/slices.js'
import { insertRows } from '../db/bulk.js'
import type { Client } from '../db/connection.js'
import { among } from '../db/dialect.js'

export const channels = ['mail', 'chat'] as const
export type Channel = (typeof channels)[number]

export const GIVE_UP_MS = 3 * DAY_MS

export interface Message {
  /** One sentence, which is also an email's subject. The message `KEY.more`, if there is one, follows it in an email. */
  key: MessageKey
  /** A value called `group` is shown as a group's name. A `{ time }` is in ISO form, and is shown as the pages show an end. */
  values?: Record<string, string | number | { time: string }>
  /** The page to link to, such as `/requests`. */
  path?: string
}

export interface Content extends Message {
  /** Rule 8, asked again when it is sent: the reader holds this action, is a super administrator, or sees this group's members. */
  needs?: { action: string } | { isSuper: true } | { groupId: number }
  /** It is sent only while this request is open. */
  requestId?: number
}

export interface Notice extends Content {
  /** People by id, or the chat room. A room is nobody in particular, so never name a person to it. */
  to: number[] | 'chat'
  /** The id of the one-time link that it carries. */
  link?: string
}

export const isOn = (settings: Settings, channel: Channel) =>
  Boolean(channel === 'mail' ? settings['mail.url'] && settings['mail.from'] : settings['chat.url'])

export const isAnyOn = (settings: Settings) => channels.some((channel) => isOn(settings, channel))

/** Those who are enabled and have an address. */
export async function reachable(client: Client, ids: number[]): Promise<number[]> {
  const rows = await client.$queryRaw<{ id: number; email: string }[]>`
    SELECT id, email FROM master WHERE id ${among(client, ids)} AND NOT disabled AND email IS NOT NULL`
  return rows.filter(({ email }) => isMailAddress(email)).map(({ id }) => Number(id))
}

/** A row for each reader that can be reached through a channel that is on. */
export function enqueue(tx: Client, settings: Settings, notices: Notice[]): Promise<void> {
  const [due, expires] = [new Date(), new Date(Date.now() + GIVE_UP_MS)]
  const wanted = notices.filter(({ to }) => isOn(settings, to === 'chat' ? 'chat' : 'mail'))
  return inSlices(wanted, async (slice) => {
    const readers = new Set(await reachable(tx, [...new Set(slice.flatMap(({ to }) => (to === 'chat' ? [] : to)))]))
    const rows = slice.flatMap(({ to, link = null, ...rest }) => {
      const content = JSON.stringify(rest)
      const ids = to === 'chat' ? [null] : [...new Set(to)].filter((id) => readers.has(id))
      return ids.map((masterid) => ({
        channel: masterid === null ? 'chat' : 'mail',
        masterid,
        content,
        link,
        due,
        expires,
      }))
    })
    await insertRows(tx, 'menugate_notice', rows)
  })
}
