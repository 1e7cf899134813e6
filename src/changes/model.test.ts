import fc from 'fast-check'
import { expect, onTestFinished, test, vi } from 'vitest'
import { createAccessCache } from '../access/cache.js'
import { NEW } from '../access/new-ids.js'
import { resolveAccess } from '../access/resolver.js'
import { Refusal } from '../common/errors.js'
import { DAY_MS } from '../common/limits.js'
import { planRecords } from '../features/directory/records.js'
import { createConflict } from '../features/duties/conflicts.js'
import { saveGrants } from '../features/groups/grants.js'
import { createGroup, deleteGroup } from '../features/groups/groups.js'
import { saveLeads } from '../features/groups/leads.js'
import { saveEndDates, saveMembers } from '../features/groups/members.js'
import { runImport } from '../features/import/import.js'
import { createAction, deleteAction } from '../features/menu/actions.js'
import { askForAccess, decideRequest } from '../features/requests/requests.js'
import { resetByLink } from '../features/staff/passwords.js'
import { createMaster, deleteMaster, setDisabled, updateMaster } from '../features/staff/staff.js'
import { startApp } from '../test-support/app.js'
import { company, inDays, intake, observe, readTables } from '../test-support/model.js'
import { uploadsOf } from '../test-support/transfer.js'
import { applyPlan } from './apply.js'
import { commit, write } from './write.js'

const operations = [
  (as, { group, key }) => saveGrants(as, group, { action: key }),
  (as, { group, key }) => saveGrants(as, group, { shown: key }),
  (as, { group, master }) => saveMembers(as, group, { add: master }),
  (as, { group, master, days }) => saveMembers(as, group, { add: master, expires: inDays(days) }),
  (as, { group, master }) => saveEndDates(as, group, { remove: master }),
  (as, { group, master }) => saveMembers(as, group, { remove: master }),
  (as, { group, master }) => updateMaster(as, master, { name: `m${master}`, group }),
  (as, { group, master }) => updateMaster(as, master, { name: `m${master}`, shown: group }),
  (as, { group, fresh }) => createGroup(as, { groupname: fresh, copy: group }),
  (as, { group }) => deleteGroup(as, group),
  (as, { master }) => setDisabled(as, master, true),
  (as, { master }) => setDisabled(as, master, false),
  (as, { master }) => deleteMaster(as, master),
  (as, { master }) => resetByLink(as, master),
  (as, { fresh }) => createAction(as, { action: fresh, actionname: fresh, actioncolumnid: 1 }),
  (as, { action }) => deleteAction(as, action, () => []),
  (as, { group, master }) => saveLeads(as, group, { names: `m${master}` }),
  (as, { group, master }) => saveLeads(as, group, { remove: master }),
  (as, { group, days }) => askForAccess(as, { group, days, reason: 'Cover' }),
  (as, { request }) => decideRequest(as, request, { decision: 'approved' }),
  (as, { key }) => createConflict(as, { action: 'a', otheraction: key }),
  (as, { group, fresh }) => createMaster(as, { name: fresh, group }),
  (as, { fresh }) => createGroup(as, { groupname: fresh }),
  (as, { group }) => saveLeads(as, group, { names: `m${as.actor.id}` }),
  (as, { group }) => saveMembers(as, group, { remove: as.actor.id }),
  (as, { group }) => saveMembers(as, group, { add: as.actor.id }),
  (as, { groupname, fresh }) =>
    runImport(as, {
      uploads: uploadsOf({ actions: `action\n${fresh}`, grants: `groupname,action\n${groupname},${fresh}` }),
    }),
  (as, { groupname, master, key }) =>
    runImport(as, {
      uploads: uploadsOf({
        members: `name,groupname\nm${master},${groupname}`,
        grants: `groupname,action\n${groupname},${key}`,
      }),
    }),
]

const depts = ['x', 'x/y', 'z', 'xy']
const when = (as, values) => commit(as, { conditions: [{ op: 'create', id: NEW, values }] })

/** Gives whether something was withheld. The actor is the directory, whoever was drawn. */
function sync({ db }, { master, number }) {
  const groups = [0, 1, 2].filter((bit) => number & (1 << bit)).map((bit) => `cn=${bit}`)
  const record = {
    subject: `m${4 + (master % 2)}`,
    label: groups.join(' ') || 'none',
    groups,
    disabled: number % 5 === 0,
  }
  return write(
    { db, actor: { kind: 'source', name: 'Directory', source: 'ldap' } },
    null,
    async ({ tx, actor, log }) => {
      const { plan, skipped } = await planRecords(tx, actor, { source: 'ldap', realm: '' }, [record])
      await applyPlan(plan, log)
      return skipped.length > 0
    },
  )
}

const intakeOperations = [
  (as, { group, number }) => when(as, { groupId: group, field: 'dept', value: depts[number % 3] }),
  (as, { group, other }) => when(as, { groupId: group, field: 'group', includedId: other }),
  (as, { group, other }) => when(as, { groupId: other, field: 'group', includedId: group }),
  (as, { group }) => when(as, { groupId: group, field: 'everybody' }),
  (as, { condition }) => commit(as, { conditions: [{ op: 'delete', id: condition }] }),
  (as, { group, number }) =>
    commit(as, {
      mappings: [{ op: 'create', id: NEW, values: { groupId: group, source: 'ldap', external: `cn=${number % 3}` } }],
    }),
  (as, { mapping }) => commit(as, { mappings: [{ op: 'delete', id: mapping }] }),
  (as, { master, number }) => updateMaster(as, master, { dept: depts[number % 4] }),
  (as, { number }) => updateMaster(as, as.actor.id, { dept: depts[number % 4] }),
  (as, { fresh, number }) => createMaster(as, { name: fresh, dept: depts[number % 4] }),
  sync,
  sync,
]

/** What one person's step has made last longer than they themselves held it. */
function outlasting(before, after, actor) {
  const heldUntil = (key) => Math.max(before.endOf(actor, key), before.endIn(actor, 1))
  const isLonger = (row) => row.end > before.endIn(row.masterid, row.groupid)
  const isNewGrant = (groupid, key) => !before.grantsOf(groupid).includes(key)
  return [
    ...after.holds(actor).filter((key) => after.endOf(actor, key) > heldUntil(key)),
    ...after.leads(actor).filter((key) => !before.leads(actor).includes(key) && heldUntil(key) < Infinity),
    ...after.memberships.flatMap((row) =>
      after
        .grantsOf(row.groupid)
        .filter((key) => key.startsWith('menugate.') && row.end > heldUntil(key))
        .filter(
          (key) =>
            isNewGrant(row.groupid, key) ||
            (isLonger(row) && (heldUntil(key) > 0 || !before.isLead(actor, row.groupid))),
        ),
    ),
  ]
}

const always = ['dutiesApart', 'ownMembership', 'outlastsGiver']

test.each([
  {
    name: 'by hand',
    choices: operations,
    more: '',
    numRuns: 60,
    met: [...always, 'leadSelf', 'ownRequest', 'lastAdministrator'],
  },
  {
    name: 'with conditions and a directory',
    choices: [...operations, ...intakeOperations, ...intakeOperations],
    more: intake,
    numRuns: 45,
    met: [...always, 'groupCycle', 'groupNotHeld', 'directoryPassword', 'superByHand'],
  },
])(
  'any operations by any actors, as time passes, keep the resolver true and every rule whole: $name',
  async ({ choices, more, numRuns, met }) => {
    vi.useFakeTimers({ toFake: ['Date'] })
    onTestFinished(() => void vi.useRealTimers())
    const site = await startApp()
    const { db } = site
    const cached = createAccessCache(db.read)
    const pick = (list, index) => list[index % list.length]
    const outcomes = { done: 0, refused: 0 }
    const refusals = new Set()

    const step = fc.tuple(fc.constantFrom(...choices), ...Array(4).fill(fc.noBias(fc.nat(999))))
    const property = fc.asyncProperty(fc.array(fc.noBias(step), { minLength: 15, maxLength: 25 }), async (steps) => {
      site.sql.exec(`${company()}; ${more}`)
      let isWithheld = false
      let tables = readTables(site)
      let stored
      for (const [index, [operation, a, m, g, k]] of steps.entries()) {
        vi.setSystemTime(Date.now() + DAY_MS / 8)
        const before = observe(tables)
        const actor = pick(before.people, a)
        const { actions, groups, requests } = tables
        const { action: key, actionid } = pick(
          actions.filter(({ action }) => !action.startsWith('menugate.') || action.endsWith('staff.edit')),
          k,
        )
        const { groupid: group, groupname } = pick(groups, g)
        const targets = {
          master: pick(before.people, m),
          group,
          groupname,
          key,
          action: actionid,
          request: pick(requests, k)?.id ?? 0,
          days: 1 + (k % 3),
          fresh: `new${index}`,
          number: k,
          other: pick(groups, k).groupid,
          condition: pick(before.conditions, k)?.id ?? 0,
          mapping: pick(before.mappings, k)?.id ?? 0,
        }
        stored ??= site.snapshot()
        try {
          if ((await operation({ db, actor: { kind: 'master', id: actor } }, targets)) === true) isWithheld = true
          outcomes.done++
          stored = undefined
        } catch (error) {
          if (!(error instanceof Refusal)) throw error
          outcomes.refused++
          refusals.add(error.problems[0].code)
          expect(site.snapshot()).toEqual(stored)
        }

        tables = readTables(site)
        const after = observe(tables)
        const revision = BigInt(tables.revisions[0].value)
        const own = [...before.holds(actor), targets.fresh]
        const outside = (list, allowed) => list.filter((item) => !allowed.includes(item))
        const everybody = [...new Set([...before.people, ...after.people])]
        const answers = await Promise.all(everybody.map((id) => cached(id, revision)))
        for (const [position, id] of everybody.entries()) {
          const [had, has] = [before.holds(id), after.holds(id)]
          expect([...(answers[position]?.actions ?? [])].sort()).toEqual(has)
          if (operation !== sync)
            expect(outside([...outside(has, had), ...outside(had, has)], [...own, ...before.leads(actor)])).toEqual([])
          expect(outside(outside(after.leads(id), before.leads(id)), own)).toEqual([])
          expect(
            before.conflicts.filter((conflict) => after.breaksUntil(id, conflict) > before.breaksUntil(id, conflict)),
          ).toEqual([])
        }
        const misfits = after.people.flatMap((id) =>
          groups.filter(({ groupid }) => {
            const [end, due] = [after.endIn(id, groupid), after.dueUntil(id, groupid)]
            return isWithheld ? end > due : end !== due
          }),
        )
        expect(misfits).toEqual([])
        expect(
          answers.filter(
            (access) =>
              access && access.disabled !== [...after.disabledHere, ...after.disabledAtSource].includes(access.id),
          ),
        ).toEqual([])
        if (operation === sync) {
          expect([new Set(after.byHand), after.disabledHere]).toEqual([new Set(before.byHand), before.disabledHere])
          continue
        }
        expect(outside(after.holds(actor), own)).toEqual([])
        expect(before.holds(actor).filter((held) => after.endOf(actor, held) > before.endOf(actor, held))).toEqual([])
        expect(outlasting(before, after, actor)).toEqual([])
        const administrator = tables.people.find(
          ({ id, disabled, password }) => !disabled && password && after.isExempt(id),
        )
        expect((await resolveAccess(db.read, administrator?.id ?? 0))?.actions.size).toBe(tables.actions.length)
      }
    })
    await fc.assert(property, { seed: 20261217, numRuns })
    expect(Math.min(outcomes.done, outcomes.refused)).toBeGreaterThan(200)
    expect([...refusals]).toEqual(expect.arrayContaining(met))
  },
)
