import { type Access, resolveAccess } from '../../access/resolver.js'
import { whyNotSeeMembers } from '../../access/visibility.js'
import { type Channel, type Content, isOn } from '../../changes/notice-queue.js'
import { Refusal } from '../../common/errors.js'
import { chooseLanguage } from '../../common/language.js'
import { isMailAddress } from '../../common/service-settings.js'
import type { Settings } from '../../common/settings.js'
import { inChunks } from '../../db/chunks.js'
import type { Client } from '../../db/connection.js'
import type { Notice } from '../../db/generated/client.js'
import { readSettings } from '../../db/settings.js'
import { productNameOf } from '../../web/brand.js'
import type { Site } from '../../web/site.js'
import { openChat } from './chat.js'
import { claim, isAnyDue, markBlocked, type Outcome, settle } from './claims.js'
import { DeliveryFailure } from './failure.js'
import { activateLink } from './links.js'
import { type Mailer, openMailer } from './mail.js'
import { mailOf, type Voice } from './wording.js'

export const contentOf = ({ content }: Notice): Content => JSON.parse(content)

export const voiceOf = (site: Site, settings: Settings, ...languages: unknown[]): Voice => ({
  language: chooseLanguage(languages),
  product: productNameOf(site, settings),
  timeZone: site.timeZone,
  root: site.origin && site.origin + site.base,
})

/** Sends all that is due. No transaction is open while a service is being waited for. */
export async function deliver(site: Site, channel: Channel, stop: AbortSignal): Promise<void> {
  const { db } = site
  while (!stop.aborted && (await isAnyDue(db.read, channel))) {
    const settings = await readSettings(db.read)
    if (!isOn(settings, channel)) return
    try {
      await (channel === 'mail' ? deliverMail : deliverChat)(site, settings, stop)
    } catch (error) {
      if (!(error instanceof Refusal)) throw error
      return markBlocked(db, channel, error.problems[0])
    }
  }
}

async function outcomeOf(sending: Promise<unknown>, stop: AbortSignal): Promise<Outcome> {
  try {
    await sending
    return 'sent'
  } catch (error) {
    if (stop.aborted) return 'released'
    if (error instanceof DeliveryFailure) return error
    throw error
  }
}

async function deliverChat(site: Site, settings: Settings, stop: AbortSignal): Promise<void> {
  const post = await openChat(site, settings)
  const rows = await claim(site.db, 'chat')
  if (rows.length === 0) return
  const messages = await withoutClosedRequests(
    site.db.read,
    rows.map((row) => ({ ...contentOf(row), id: row.id })),
  )
  if (messages.length === 0) return void (await settle(site.db, rows, 'dropped'))
  await settle(
    site.db,
    rows,
    await outcomeOf(post(messages, voiceOf(site, settings, settings['chat.language']), stop), stop),
  )
}

async function deliverMail(site: Site, settings: Settings, stop: AbortSignal): Promise<void> {
  const mailer = await openMailer(site, settings, stop)
  try {
    const mails = byMail(await claim(site.db, 'mail'))
    for (const [index, rows] of mails.entries()) {
      const outcome = await sendMail(site, settings, mailer, rows, stop)
      const isLast = outcome === 'released' || (outcome instanceof DeliveryFailure && outcome.extent === 'service')
      await settle(site.db, isLast ? mails.slice(index).flat() : rows, outcome)
      if (isLast) return
    }
  } finally {
    mailer.close()
  }
}

/** One email for each reader, but a one-time link travels alone. */
function byMail(rows: Notice[]): Notice[][] {
  const mails = new Map<unknown, Notice[]>()
  for (const row of rows) {
    const key = row.link ?? row.masterId
    mails.set(key, [...(mails.get(key) ?? []), row])
  }
  return [...mails.values()]
}

async function sendMail(
  site: Site,
  settings: Settings,
  mailer: Mailer,
  rows: Notice[],
  stop: AbortSignal,
): Promise<Outcome> {
  const { read } = site.db
  const [first] = rows as [Notice]
  const id = first.masterId ?? 0
  const [reader, profile] = [
    await resolveAccess(read, id),
    await read.master.findUnique({ where: { id }, select: { email: true } }),
  ]
  const to = profile?.email
  if (!reader || reader.disabled || !to || !isMailAddress(to)) return 'dropped'
  const messages = await withoutClosedRequests(
    read,
    rows.map(contentOf).filter(({ needs }) => mayRead(reader, needs)),
  )
  if (messages.length === 0) return 'dropped'
  if (first.link) {
    const path = await activateLink(site, first)
    if (typeof path !== 'string') return path ?? 'dropped'
    messages.splice(0, 1, { ...contentOf(first), path })
  }
  const voice = voiceOf(site, settings, reader.language, settings['mail.language'])
  return outcomeOf(mailer.send({ to, ...mailOf(messages, voice, reader.name) }), stop)
}

async function withoutClosedRequests<T extends Content>(client: Client, messages: T[]): Promise<T[]> {
  const ids = messages.flatMap(({ requestId }) => requestId ?? [])
  const open = await inChunks(ids, (chunk) =>
    client.accessRequest.findMany({ where: { id: { in: chunk }, status: 'open' } }),
  )
  return messages.filter(({ requestId }) => requestId === undefined || open.some(({ id }) => id === requestId))
}

function mayRead(reader: Access, needs: Content['needs']): boolean {
  if (!needs) return true
  if ('action' in needs) return reader.can(needs.action)
  return 'groupId' in needs ? !whyNotSeeMembers(reader, needs.groupId) : reader.isSuper
}
