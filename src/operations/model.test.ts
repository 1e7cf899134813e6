import fc from 'fast-check'
import { expect, test } from 'vitest'
import { resolveAccess } from '../db/access.js'
import { createAccessCache } from '../db/access-cache.js'
import { Refusal } from '../domain/errors.js'
import { startApp } from '../test-support/app.js'
import { createAction, deleteAction } from './catalog/actions.js'
import { createGroup, deleteGroup } from './groups/edit.js'
import { saveGrants } from './groups/grants.js'
import { saveMembers } from './groups/members.js'
import { deleteMaster, setDisabled, updateMaster } from './staff/edit.js'
import { resetByLink } from './staff/passwords.js'

const operations = [
  (as, { group, key }) => saveGrants(as, group, { action: key }),
  (as, { group, key }) => saveGrants(as, group, { shown: key }),
  (as, { group, master }) => saveMembers(as, group, { add: master }),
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
]

const company = `
  DELETE FROM master; DELETE FROM groupmanager WHERE groupid <> 1; DELETE FROM action WHERE action NOT LIKE 'menugate.%';
  INSERT INTO action (action, actionname, actioncolumnid) VALUES ('a', 'a', 1), ('b', 'b', 1), ('c', 'c', 1);
  INSERT INTO groupmanager (groupid, groupname) VALUES (2, 'editors'), (3, 'a'), (4, 'ab'), (5, 'c');
  INSERT INTO actiongroup (action, groupid) SELECT action, 2 FROM action WHERE action LIKE '%.edit';
  INSERT INTO actiongroup (action, groupid) VALUES ('a', 3), ('a', 4), ('b', 4), ('c', 5);
  INSERT INTO master (id, name, password) VALUES (1, 'm1', '$argon2'), (2, 'm2', '$argon2'), (3, 'm3', '$argon2'), (4, 'm4', '$argon2'), (5, 'm5', NULL);
  INSERT INTO mastergroup (masterid, groupid) VALUES (1, 1), (2, 2), (2, 3), (3, 2), (3, 4), (4, 2), (4, 5), (5, 3)`

test('any operations by any actors keep the resolver true, hand out nothing unheld and leave an administrator', async () => {
  const site = await startApp()
  const { db, all, one } = site
  const cached = createAccessCache(db.read)
  const holdings = (id) =>
    all(
      'SELECT DISTINCT action FROM mastergroup JOIN actiongroup USING (groupid) WHERE mastergroup.masterid = ? ORDER BY action',
      id,
    )
  const people = () => all('SELECT id FROM master')
  const pick = (list, index) => list[index % list.length]
  const outcomes = { done: 0, refused: 0 }

  const step = fc.tuple(fc.constantFrom(...operations), fc.nat(99), fc.nat(99), fc.nat(99), fc.nat(99))
  const property = fc.asyncProperty(fc.array(step, { minLength: 15, maxLength: 25 }), async (steps) => {
    site.sql.exec(company)
    for (const [index, [operation, a, m, g, k]] of steps.entries()) {
      const actor = pick(people(), a)
      const key = pick(all("SELECT action FROM action WHERE action NOT LIKE 'menugate.%' OR action LIKE '%staff%'"), k)
      const action = one('SELECT actionid FROM action WHERE action = ?', key)
      const targets = {
        master: pick(people(), m),
        group: pick(all('SELECT groupid FROM groupmanager'), g),
        key,
        action,
        fresh: `new${index}`,
      }
      const held = new Map(people().map((id) => [id, holdings(id)]))
      const before = site.snapshot()
      try {
        await operation({ db, actor: { kind: 'master', id: actor } }, targets)
        outcomes.done++
      } catch (error) {
        if (!(error instanceof Refusal)) throw error
        outcomes.refused++
        expect(site.snapshot()).toEqual(before)
      }

      const revision = BigInt(one('SELECT value FROM menugate_revision'))
      for (const [id, had] of held) {
        const has = holdings(id)
        expect([...((await cached(id, revision))?.actions ?? [])].sort()).toEqual(has)
        const moved = [...has.filter((key) => !had.includes(key)), ...had.filter((key) => !has.includes(key))]
        expect(moved.filter((key) => key !== targets.fresh && !held.get(actor).includes(key))).toEqual([])
      }
      const administrator = one(
        'SELECT m.id FROM master m JOIN mastergroup g ON g.masterid = m.id WHERE groupid = 1 AND NOT disabled AND password IS NOT NULL',
      )
      expect((await resolveAccess(db.read, administrator ?? 0))?.actions.size).toBe(one('SELECT count(*) FROM action'))
    }
  })
  await fc.assert(property, { seed: 20261217, numRuns: 30 })
  expect(Math.min(outcomes.done, outcomes.refused)).toBeGreaterThan(100)
})
