import { z } from 'zod'
import { resolveAccess } from '../../db/access.js'
import { SUPER_GROUP_ID } from '../../domain/built-ins.js'
import { enforce, found, Refusal } from '../../domain/errors.js'
import { DAY_MS, limits } from '../../domain/limits.js'
import { whyNotDecide } from '../../domain/rules.js'
import { getGroup } from '../groups/find.js'
import { addMemberships } from '../groups/members.js'
import { because, type Input, id, optionalText, parse, requiredText } from '../input.js'
import type { Named } from '../staff/people.js'
import { type Change, type Context, write } from '../write.js'

const requestForm = z.object({
  group: id,
  reason: requiredText(500),
  days: z.union([
    z.literal('lasting').transform(() => null),
    id.refine((days) => days >= 1 && days <= limits.requestDays, because('invalid')),
  ]),
})
const decisionForm = z.object({ decision: z.enum(['approved', 'declined']), note: optionalText(500) })

export async function askForAccess(context: Context, input: Input): Promise<number> {
  const { group: groupId, ...terms } = parse(requestForm, input)
  return write(context, null, (change) =>
    insertRequest(change, { id: found(change.holder.id), name: found(change.creator.createdByName) }, groupId, terms),
  )
}

export async function insertRequest(
  { tx, record }: Change,
  master: Named,
  groupId: number,
  terms: { reason: string; days: number | null },
) {
  const group = await tx.groupManager.findUnique({ where: { id: groupId } })
  if (!group?.requestable || groupId === SUPER_GROUP_ID) throw new Refusal({ code: 'notRequestable', field: 'group' })
  const where = { groupId, masterId: master.id }
  if (await tx.masterGroup.findFirst({ where: { ...where, expiresAt: null } }))
    throw new Refusal({ code: 'alreadyMember', field: 'group' })
  if (await tx.accessRequest.findFirst({ where: { ...where, status: 'open' } }))
    throw new Refusal({ code: 'alreadyAsked', field: 'group' })
  const request = await tx.accessRequest.create({ data: { ...where, ...terms } })
  record({ kind: 'request.made', master, group, after: terms })
  return request.id
}

export function withdrawRequest(context: Context, requestId: number): Promise<void> {
  return write(context, null, async ({ tx, holder, record }) => {
    const where = { id: requestId, masterId: found(holder.id) }
    const { status, master, group } = found(
      await tx.accessRequest.findUnique({ where, include: { master: true, group: true } }),
    )
    if (status !== 'open') return
    await tx.accessRequest.update({ where, data: { status: 'withdrawn', decidedAt: new Date() } })
    record({ kind: 'request.withdrawn', master, group })
  })
}

/** Gives nothing if the request was no longer open. */
export async function decideRequest(context: Context, requestId: number, input: Input) {
  const { decision, note = null } = parse(decisionForm, input)
  return write(context, null, async (change) => {
    const { tx, holder, creator, record } = change
    const where = { id: requestId }
    const { status, days, groupId, masterId } = found(await tx.accessRequest.findUnique({ where }))
    const [group, master] = [await getGroup(tx, groupId), found(await resolveAccess(tx, masterId))]
    enforce(whyNotDecide(holder, group, master))
    if (status !== 'open') return undefined

    await tx.accessRequest.update({
      where,
      data: { status: decision, note, decidedByName: creator.createdByName, decidedAt: new Date() },
    })
    record({ kind: `request.${decision}`, master, group, after: { note } })
    const end = days === null ? null : new Date(Date.now() + days * DAY_MS)
    const held = master.groups.find(({ id }) => id === groupId)
    // An approval never shortens what they were given meanwhile.
    const isGain = !held || (held.expiresAt !== null && (end === null || end > held.expiresAt))
    if (decision === 'approved' && isGain) await addMemberships(change, groupId, [master], end)
    return decision
  })
}
