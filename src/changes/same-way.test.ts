import fc from 'fast-check'
import { expect, onTestFinished, test, vi } from 'vitest'
import { createConflict, deleteConflict } from '../features/duties/conflicts.js'
import { createRule } from '../features/gateway/rules.js'
import { saveGrants } from '../features/groups/grants.js'
import { createGroup, updateGroup } from '../features/groups/groups.js'
import { saveLeads } from '../features/groups/leads.js'
import { saveMembers } from '../features/groups/members.js'
import { runImport } from '../features/import/import.js'
import { createAction, updateAction } from '../features/menu/actions.js'
import { createColumn } from '../features/menu/columns.js'
import { createMaster, setDisabled, updateMaster } from '../features/staff/staff.js'
import { accessTables, startApp } from '../test-support/app.js'
import { company, inDays, observe, readTables } from '../test-support/model.js'
import { exportFile, uploadsOf } from '../test-support/transfer.js'
import { commit } from './write.js'

const csv = (...rows) => rows.map((row) => row.join(',')).join('\n')
const without = async (site, table, line) => ({
  [table]: (await exportFile(site, table)).replace(new RegExp(`^${line}.*\r\n`, 'm'), ''),
})
const idOf = (site, query, ...values) => site.one(query, ...values) ?? 0

/** Each change as its form, and as files. Files that are a function are the stored table less one row, and pruned. */
const changes = ({ name, master, groupname, group, key, end, fresh }) => [
  [(as) => saveGrants(as, group, { action: key }), { grants: csv(['groupname', 'action'], [groupname, key]) }],
  [(as) => saveGrants(as, group, { shown: key }), (site) => without(site, 'grants', `${groupname},${key}`)],
  [(as) => saveMembers(as, group, { add: master }), { members: csv(['name', 'groupname'], [name, groupname]) }],
  [
    (as) => saveMembers(as, group, { add: master, expires: end }),
    { members: csv(['name', 'groupname', 'expires'], [name, groupname, end]) },
  ],
  [(as) => saveMembers(as, group, { remove: master }), (site) => without(site, 'members', `${name},${groupname},`)],
  [(as) => saveLeads(as, group, { names: name }), { leads: csv(['groupname', 'name'], [groupname, name]) }],
  [(as) => saveLeads(as, group, { remove: master }), (site) => without(site, 'leads', `${groupname},${name}`)],
  [
    (as) => createMaster(as, { name: fresh, truename: '张伟', birthday: '0090-03-25', group }),
    { staff: csv(['name', 'truename', 'birthday', 'groups'], [fresh, '张伟', '0090-03-25', groupname]) },
  ],
  [(as) => updateMaster(as, master, { dept: fresh }), { staff: csv(['name', 'dept'], [name, fresh]) }],
  [(as) => setDisabled(as, master, true), { staff: csv(['name', 'disabled'], [name, 'yes']) }],
  [(as) => createGroup(as, { groupname: fresh }), { groups: csv(['groupname'], [fresh]) }],
  [
    (as) => updateGroup(as, group, { groupname, requestable: 'yes', groupinfo: fresh }),
    { groups: csv(['groupname', 'requestable', 'groupinfo'], [groupname, 'yes', fresh]) },
  ],
  [(as) => createColumn(as, { actioncolumnname: fresh }), { columns: csv(['actioncolumnname'], [fresh]) }],
  [
    (as) => createAction(as, { action: fresh, actionname: fresh, actioncolumnid: 1, url: '/x' }),
    { actions: csv(['action', 'actioncolumnname', 'url'], [fresh, 'Access control', '/x']) },
  ],
  [
    (as, site) =>
      updateAction(as, idOf(site, 'SELECT actionid FROM action WHERE action = ?', key), {
        actionname: fresh,
        actioncolumnid: 1,
      }),
    { actions: csv(['action', 'actionname'], [key, fresh]) },
  ],
  [
    (as) => createConflict(as, { action: key, otheraction: 'a', reason: 'Why' }),
    { conflicts: csv(['action', 'otheraction', 'reason'], [key, 'a', 'Why']) },
  ],
  [
    (as, site) =>
      deleteConflict(as, idOf(site, "SELECT id FROM menugate_conflict WHERE action = 'b' AND otheraction = 'c'")),
    (site) => without(site, 'conflicts', 'b,c'),
  ],
  [
    (as) => createRule(as, { host: 'a.test', path: `/${fresh}`, action: key }),
    { rules: csv(['host', 'path', 'action'], ['a.test', `/${fresh}`, key]) },
  ],
]

async function outcomeOf(site, attempt) {
  const last = site.one('SELECT coalesce(max(id), 0) FROM menugate_audit')
  const verdict = await attempt().then(
    () => 'done',
    (error) => error.problems?.[0].code ?? Promise.reject(error),
  )
  const events = site.sql.rows(
    `SELECT kind, actorname, masterid, groupid, target, groupname, "before", "after", targetkey
     FROM menugate_audit WHERE id > ? AND kind <> 'import.applied' ORDER BY id`,
    last,
  )
  const rows = site.sql
    .rowsOfEach(accessTables.map((table) => `SELECT * FROM ${table} ORDER BY 1`))
    .map((table) => table.map(({ createdate, ...row }) => row))
  return { verdict, events, rows }
}

test('the same change, as a form and as an import, gives the same verdict, rows and events', async () => {
  vi.useFakeTimers({ toFake: ['Date'] })
  onTestFinished(() => void vi.useRealTimers())
  const [byForm, byFile] = [await startApp(), await startApp()]
  const pick = (list, index) => list[index % list.length]
  const verdicts = new Set()
  let count = 0

  const step = fc.tuple(...Array(5).fill(fc.noBias(fc.nat(999))))
  const property = fc.asyncProperty(fc.array(step, { minLength: 20, maxLength: 20 }), async (steps) => {
    for (const site of [byForm, byFile]) site.sql.exec(company())
    for (const [a, m, g, k, c] of steps) {
      const tables = readTables(byForm)
      const { id: master, name } = pick(tables.people, m)
      const { groupid: group, groupname } = pick(tables.groups, g)
      const key = pick(['a', 'b', 'c', 'menugate.staff.edit'], k)
      const [form, files] = pick(
        changes({ name, master, groupname, group, key, end: inDays(1 + (k % 3)), fresh: `n${count++}` }),
        c,
      )
      const actor = { kind: 'master', id: pick([1, 2, 3, 4, 6, 7], a) }
      if (!observe(tables).holds(actor.id).includes('menugate.data.import')) continue

      const prune = typeof files === 'function'
      const uploads = uploadsOf(prune ? await files(byFile) : files)
      const imported = await outcomeOf(byFile, () => runImport({ db: byFile.db, actor }, { uploads, prune }))
      const saved = await outcomeOf(byForm, () => form({ db: byForm.db, actor }, byForm))
      // A file may list what is already so, which a form may refuse.
      const isAlreadySo = imported.verdict === 'done' && imported.events.length === 0
      expect(imported).toEqual(isAlreadySo ? { ...saved, verdict: 'done' } : saved)
      verdicts.add(imported.verdict)
    }
  })
  await fc.assert(property, { seed: 20261218, numRuns: 15, endOnFailure: true })
  expect([...verdicts]).toEqual(
    expect.arrayContaining(['done', 'groupNotHeld', 'actionNotHeld', 'superOnly', 'dutiesApart', 'outlastsGiver']),
  )
})

test('a source holds everything but group 1, and the log names it', async () => {
  const site = await startApp()
  site.sql.exec(company())
  const source = { db: site.db, actor: { kind: 'source', name: 'Directory' } }
  await commit(source, { memberships: [{ op: 'add', masterId: 5, groupId: 2 }] })
  expect(site.all('SELECT actorname FROM menugate_audit')).toEqual(['Directory'])
  await expect(commit(source, { memberships: [{ op: 'add', masterId: 5, groupId: 1 }] })).rejects.toThrow('superOnly')
  await expect(commit(source, { memberships: [{ op: 'add', masterId: 4, groupId: 4 }] })).rejects.toThrow('dutiesApart')
})
