import { type Content, enqueue, isAnyOn, type Message, type Notice } from '../../changes/notice-queue.js'
import type { Client } from '../../db/database.js'
import { readSettings } from '../../db/settings.js'
import { UNSENT } from './claims.js'

export interface Announcement extends Content {
  /** Master ids. Whoever is disabled or has no email address is left out. */
  to: number[]
  /** What the chat room is told, if anything. It must name no person. */
  chat?: Message
}

/**
 * Queues an email for each recipient in the caller's transaction, and a server sends them afterwards, each in its
 * reader's language. It does nothing while neither email nor chat is set up.
 */
export async function queueNotice(tx: Client, { chat, ...mail }: Announcement): Promise<void> {
  const settings = await readSettings(tx)
  if (!isAnyOn(settings)) return
  const notices: Notice[] = chat ? [mail, { ...chat, to: 'chat' }] : [mail]
  await enqueue(tx, settings, notices)
}

/** Takes back what has not gone out about a page, once there is nothing left to do there. */
export async function withdrawNotices(tx: Client, path: string): Promise<void> {
  // Users' text cannot match, since its quotes are escaped.
  const content = { contains: `"path":${JSON.stringify(path)}` }
  await tx.notice.deleteMany({ where: { status: { in: [...UNSENT, 'failed'] }, content } })
}
