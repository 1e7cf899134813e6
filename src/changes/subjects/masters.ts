import { whyNotManageMaster, whyNotUse } from '../../access/policy.js'
import { groupIdsOf, NONE } from '../../access/rows.js'
import type { Problem } from '../../common/errors.js'
import { found } from '../../common/errors.js'
import type { Fields } from '../../common/form-fields.js'
import { canonicalName } from '../../common/names.js'
import { forEachInSlices } from '../../common/slices.js'
import { inChunks } from '../../db/chunks.js'
import type { Client } from '../../db/connection.js'
import { among, readList, sql } from '../../db/dialect.js'
import { unlink } from '../cascade.js'
import type { Changes, MasterRow } from '../change-set.js'
import { profileFields } from '../change-set.js'
import { setDisabled } from '../disabled.js'
import { vacateNames, vacating } from '../freed-names.js'
import type { Plan, Steps } from '../plan.js'
import { describeStep, recordSteps, refuseDuplicates, saveRecords } from '../records.js'
import { derivedColumns, fillDerivedColumns } from '../search-text.js'
import type { Subject } from '../subject.js'
import { madeBy, rowOf } from '../subject.js'

export function profileOf(master: MasterRow): Fields {
  const profile: Fields = {}
  for (const field of profileFields) profile[field] = master[field]
  return profile
}

/** Most of a new profile is empty, and an import logs a hundred thousand. */
function filledIn(master: MasterRow): Fields {
  const profile: Fields = {}
  for (const field of profileFields) if (master[field] !== null) profile[field] = master[field]
  return profile
}

const emptyProfile = Object.fromEntries(profileFields.map((field) => [field, null]))
const select = Object.fromEntries(['id', ...profileFields, 'disabled', 'onlyAtSource'].map((field) => [field, true]))

async function readMasterRows(client: Client, ids: number[]): Promise<MasterRow[]> {
  const where = { id: { in: ids } }
  const rows = (await client.master.findMany({ where, select })) as unknown as (MasterRow & { onlyAtSource: boolean })[]
  return rows.map(disabledHere)
}

/** Turns the stored `disabled` into a change set's. */
export function disabledHere<Row extends { disabled: boolean; onlyAtSource: boolean }>(row: Row): Row {
  row.disabled &&= !row.onlyAtSource
  return row
}

export const masters: Subject<'masters'> = {
  async expand(plan, changes) {
    const { client, draft } = plan
    const read = (ids: number[]) => readMasterRows(client, ids)
    const steps = await recordSteps<MasterRow, Changes['masters']>(plan, changes, read, {
      ...emptyProfile,
      disabled: false,
    })
    const keyOf = ({ name }: MasterRow) => canonicalName(name)
    const renamed = await vacating(steps, (keys) => findOwners(client, keys))
    const owners = async (rows: MasterRow[]) =>
      (await findOwners(client, rows.map(keyOf))).filter(({ id }) => !renamed.has(id))
    await refuseDuplicates(plan, steps, keyOf, owners, { code: 'duplicate', field: 'name' })
    await draft.loadPeople(changes.map(({ id }) => id))

    await forEachInSlices(steps, (step) => {
      const { change, before, after } = step
      plan.add('masters', step)
      if (!after) return expandDeletion(plan, step)
      if (step.isUnchanged) return
      const { id, name, truename, dept, position, disabled } = after
      if (before)
        return setDisabled(Object.assign(found(draft.editPerson(id)), { name, truename, dept, position }), disabled)
      draft.setPerson(change.id, {
        id,
        name,
        truename,
        dept,
        position,
        language: null,
        disabled,
        disabledHere: disabled,
        identities: NONE,
        hasPassword: false,
        passwordSetAt: draft.now,
        hasSecondStep: false,
        mustChangePassword: false,
        groups: [],
        leads: [],
        leadsThrough: NONE,
      })
    })
  },

  policy: (plan) => (step) => {
    const { actor, draft } = plan
    const master = step.before && found(draft.before(step.before.id))
    // Also a super administrator's profile, since only another can have linked them.
    if (step.after && master?.identities.some(({ source }) => source === actor.source)) return undefined
    return (
      whyNotUse(actor, 'menugate.staff.edit') ?? (master && (whyNotManageMaster(actor, master) ?? whyKept(plan, step)))
    )
  },

  async save(steps, saving) {
    const derived = new Map<MasterRow, { namekey: string; searchtext: string }>()
    await forEachInSlices(steps, async ({ after }) => after && derived.set(after, await derivedColumns(after)))
    await vacateNames(saving.tx, steps)
    await saveRecords(steps, saving, {
      subject: 'masters',
      name: 'master',
      idColumn: 'id',
      columns: (row) => Object.assign(profileOf(row), { searchtext: found(derived.get(row)).searchtext }),
      whenCreated: (row) => ({ disabled: row.disabled, namekey: found(derived.get(row)).namekey, ...madeBy(saving) }),
    })
    // A trigger has cleared the canonical name of each renamed row.
    await fillDerivedColumns(saving.tx)
  },

  *events(steps) {
    for (const step of steps) {
      const master = rowOf(step)
      const { verb, before, after } = describeStep(step, step.before ? profileOf : filledIn)
      if (before || after) yield { kind: `master.${verb}`, master, before, after }
      if (step.after && step.after.disabled !== Boolean(step.before?.disabled))
        yield { kind: step.after.disabled ? 'master.disabled' : 'master.enabled', master }
    }
  },
}

function whyKept({ actor, draft }: Plan, { before, after }: Steps['masters']): Problem | undefined {
  if (!before || !after) return undefined
  const kept = draft
    .person(after.id)
    ?.identities.flatMap(({ source, fields }) => (source === actor.source ? [] : fields))
  const field = profileFields.find((field) => before[field] !== after[field] && kept?.includes(field))
  return field && { code: 'keptBySource', field }
}

/** Also every row that plain SQL has added since the last save, which has no canonical name yet. */
export async function findOwners(client: Client, nameKeys: string[]): Promise<MasterRow[]> {
  // Most names that are asked about are free, and Prisma is slow at a long list.
  const ids = await readList<number>(
    client,
    sql`SELECT id AS value FROM master WHERE namekey ${among(client, nameKeys)} OR namekey IS NULL`,
  )
  return inChunks(ids, (chunk) => readMasterRows(client, chunk))
}

async function expandDeletion(plan: Plan, step: Steps['masters']): Promise<void> {
  const { id } = rowOf(step)
  const groupIds = groupIdsOf([found(plan.draft.savedPerson(id))])
  await plan.loadLinked(groupIds.map((groupId) => ({ groupId })))
  for (const groupId of groupIds) unlink(plan, step.change, id, found(plan.groups.get(groupId)))
  plan.draft.setPerson(id)
}
