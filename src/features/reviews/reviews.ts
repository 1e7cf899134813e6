import { DateTime } from 'luxon'
import { z } from 'zod'
import { resolveAccess } from '../../access/resolver.js'
import type { Author } from '../../changes/actor.js'
import type { Transaction } from '../../changes/write.js'
import { write } from '../../changes/write.js'
import { readEnd } from '../../common/dates.js'
import { enforce, Refusal } from '../../common/errors.js'
import type { Input } from '../../common/input.js'
import { because, excerpt, id, many, optionalText, parse, requiredText } from '../../common/input.js'
import { forEachInSlices } from '../../common/slices.js'
import type { Client } from '../../db/connection.js'
import { sql } from '../../db/dialect.js'
import type { Review } from '../../db/generated/client.js'
import { chainHead } from '../audit/chain.js'
import { requireNamed } from '../staff/people.js'
import { freeze } from './freeze.js'
import { findItems, hasGone } from './items.js'
import { REMINDER_MS, stopTelling, tellReviewers } from './notices.js'
import { storeOutcomes } from './outcomes.js'
import { progressOf, totalOf } from './progress.js'
import { batchesOf, getReview, reviewedGroups } from './queries.js'

export const LONGEST_REPEAT_MONTHS = 36

export interface Terms extends Pick<Review, 'name' | 'due' | 'months' | 'fallbackId' | 'fallbackName' | 'nextStartAt'> {
  groups: number[] | 'all'
}

const isRepeat = (typed: string) => /^[1-9]\d?$/.test(typed) && Number(typed) <= LONGEST_REPEAT_MONTHS

const reviewForm = z.object({
  reviewname: requiredText(100),
  group: many(z.union([z.literal('all'), id])).refine((groups) => groups.length > 0, because('required')),
  due: requiredText(60),
  months: optionalText(10, isRepeat),
  fallback: optionalText(100),
})

export async function startReview(author: Author, input: Input): Promise<Review> {
  const { timeZone: zone } = author
  const { reviewname: name, group, ...form } = parse(reviewForm, input)
  const due = readEnd(form.due, zone)
  if (!(due instanceof Date)) throw new Refusal({ ...due, field: 'due' })
  if (due.getTime() <= Date.now()) throw new Refusal({ code: 'pastDue', field: 'due' })
  const months = form.months ? Number(form.months) : null
  const next = months && DateTime.now().setZone(zone).startOf('day').plus({ months }).toJSDate()
  if (next && due > next) throw new Refusal({ code: 'dueAfterNext', field: 'due' })

  return write(author, 'menugate.reviews.edit', async (transaction) => {
    const fallback = form.fallback ? await requireManager(transaction.tx, form.fallback) : undefined
    return beginReview(transaction, {
      name,
      due,
      months,
      nextStartAt: next || null,
      fallbackId: fallback?.id ?? null,
      fallbackName: fallback?.name ?? null,
      groups: group.includes('all') ? 'all' : group.filter((each) => each !== 'all'),
    })
  })
}

async function requireManager(tx: Client, name: string) {
  const [named] = await requireNamed(tx, [name], 'fallback')
  const person = named && (await resolveAccess(tx, named.id))
  if (!person?.can('menugate.members.edit')) throw new Refusal({ code: 'notManager', field: 'fallback' })
  return person
}

export async function beginReview(transaction: Transaction, { groups: scope, ...terms }: Terms): Promise<Review> {
  const { tx, actor, log } = transaction
  const groups = await chosenGroups(tx, scope)
  await log.flush()
  const lastEvent = await tx.auditEvent.findFirst({ orderBy: { id: 'desc' }, select: { id: true } })
  const review = await tx.review.create({
    data: {
      ...terms,
      isOfAllGroups: scope === 'all',
      createdByName: actor.name,
      createdAt: new Date(),
      // Or a reminder would follow the first notice within a minute.
      isReminded: terms.due.getTime() <= Date.now() + REMINDER_MS,
      lastEventId: lastEvent?.id ?? 0,
    },
  })
  const memberships = await freeze(tx, review, groups)
  log.record({ kind: 'review.started', target: review.name, after: { groupCount: groups.length, memberships } })
  await tellReviewers(tx, review, 'Begun')
  return review
}

async function chosenGroups(tx: Client, scope: Terms['groups']) {
  const all = await tx.groupManager.findMany({ select: { id: true, name: true }, orderBy: { name: 'asc' } })
  if (scope === 'all') return all
  const wanted = new Set(scope)
  const groups = all.filter((group) => wanted.delete(group.id))
  if (wanted.size > 0) throw new Refusal({ code: 'unknownChoice', field: 'group', detail: excerpt([...wanted]) })
  return groups
}

export const whyClosed = ({ closedAt }: Review) => (closedAt ? ({ code: 'reviewClosed' } as const) : undefined)

export function closeReview(author: Author, reviewId: number): Promise<void> {
  return write(author, 'menugate.reviews.edit', async (transaction) => {
    const review = await getReview(transaction.tx, reviewId)
    enforce(whyClosed(review))
    await finishReview(transaction, review)
  })
}

/** Writes down what has become of each membership. It removes nobody: what is unanswered stays so. */
export async function finishReview({ tx, actor, log }: Transaction, review: Review): Promise<void> {
  await log.flush()
  // The other items already say that they are still members.
  const where = sql`i.decision = 'remove' OR i.gone OR i.keptby IS NOT NULL OR ${hasGone(review)}`
  await forEachInSlices(batchesOf(await reviewedGroups(tx, review)), async (groupIds) =>
    storeOutcomes(tx, review, await findItems(tx, review, { groupIds, where })),
  )
  await stopTelling(tx, review)
  const closedAt = new Date()
  const { kept, removed, left, pending, unanswered } = totalOf(await progressOf(tx, { ...review, closedAt }))
  log.record({ kind: 'review.closed', target: review.name, after: { kept, removed, left, pending, unanswered } })
  await log.flush()
  await tx.review.update({
    where: { id: review.id },
    data: { closedAt, closedByName: actor.name, head: await chainHead(tx) },
  })
}

export function stopRepeating(author: Author, reviewId: number): Promise<void> {
  return write(author, 'menugate.reviews.edit', async ({ tx, log }) => {
    const review = await getReview(tx, reviewId)
    // The page was stale: the next round has begun, and now carries the schedule.
    if (!review.nextStartAt) throw new Refusal({ code: 'notRepeating' })
    await tx.review.update({ where: { id: review.id }, data: { nextStartAt: null } })
    log.record({ kind: 'review.stopped', target: review.name })
  })
}
