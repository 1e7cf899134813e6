import { isAnyOn } from '../../changes/notice-queue.js'
import { DAY_MS } from '../../common/limits.js'
import type { Client } from '../../db/connection.js'
import type { Review } from '../../db/generated/client.js'
import { readSettings } from '../../db/settings.js'
import { queueNotice, withdrawNotices } from '../notices/queue.js'
import { progressOf, totalOf } from './progress.js'

/** From the start of the day before the due day. */
export const REMINDER_MS = 2 * DAY_MS

const pathOf = ({ id }: Review) => `/reviews/${id}`

export const stopTelling = (tx: Client, review: Review) => withdrawNotices(tx, pathOf(review))

/** Tells those who have something to decide. The chat room gets a count, and no names. */
export async function tellReviewers(tx: Client, review: Review, news: 'Begun' | 'Due'): Promise<void> {
  // Finding the reviewers of a large review is work that nobody needs while notices are off.
  if (!isAnyOn(await readSettings(tx))) return
  const groups = await progressOf(tx, review)
  const { unanswered: count } = totalOf(groups)
  if (count === 0) return
  const shares = groups.flatMap((group) => group.shares).filter((share) => share.count > 0)
  const to = [...new Set(shares.flatMap(({ people }) => people.map(({ id }) => id)))]
  const path = pathOf(review)
  const values = { name: review.name, due: { time: review.due.toISOString() } }
  await queueNotice(tx, {
    to,
    key: `notice.review${news}`,
    values,
    path,
    chat: { key: `notice.review${news}Chat`, values: { ...values, count }, path },
  })
}
