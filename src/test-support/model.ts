import { DAY_MS } from '../common/limits.js'

export const inDays = (days) => new Date(Date.now() + days * DAY_MS).toISOString()

/** m1 is a super administrator and m6 one for a while. m2 to m4 are editors, and m7 is one for a while. */
export const company = () => `
  DELETE FROM master; DELETE FROM groupmanager WHERE groupid <> 1; DELETE FROM action WHERE action NOT LIKE 'menugate.%';
  DELETE FROM menugate_rule;
  INSERT INTO action (action, actionname, actioncolumnid) VALUES ('a', 'a', 1), ('b', 'b', 1), ('c', 'c', 1);
  INSERT INTO groupmanager (groupid, groupname, requestable) VALUES (2, 'editors', false), (3, 'a', true), (4, 'ab', true), (5, 'c', true);
  INSERT INTO actiongroup (action, groupid) SELECT action, 2 FROM action WHERE action LIKE '%.edit' OR action LIKE '%.import';
  INSERT INTO actiongroup (action, groupid) VALUES ('a', 3), ('a', 4), ('b', 4), ('c', 5);
  INSERT INTO master (id, name, password) VALUES (1, 'm1', '$argon2'), (2, 'm2', '$argon2'), (3, 'm3', '$argon2'), (4, 'm4', '$argon2'), (5, 'm5', NULL), (6, 'm6', '$argon2'), (7, 'm7', '$argon2');
  UPDATE master SET namekey = name;
  INSERT INTO mastergroup (masterid, groupid) VALUES (1, 1), (2, 2), (2, 3), (3, 2), (4, 2), (4, 5), (5, 3), (6, 3), (7, 3);
  INSERT INTO mastergroup (masterid, groupid, expires) VALUES (3, 4, '${inDays(2)}'), (6, 1, '${inDays(2)}'), (7, 2, '${inDays(2)}');
  INSERT INTO menugate_lead (masterid, groupid) VALUES (2, 4), (5, 5);
  INSERT INTO menugate_request (masterid, groupid, reason, days) VALUES (2, 4, '', 1), (3, 4, '', NULL), (4, 3, '', 1), (5, 4, '', 2);
  INSERT INTO menugate_conflict (action, otheraction) VALUES ('b', 'c')`

/** m4 and m5 are in the directory, and the groups take people in by themselves. */
export const intake = `
  INSERT INTO menugate_identity (masterid, source, realm, subject) VALUES (4, 'ldap', '', 'm4'), (5, 'ldap', '', 'm5');
  INSERT INTO menugate_mapping (groupid, source, external) VALUES (4, 'ldap', 'cn=0'), (5, 'ldap', 'cn=1');
  INSERT INTO menugate_condition (groupid, field, value) VALUES (4, 'dept', 'x/y'), (5, 'dept', 'z')`

const queries = {
  grants: 'SELECT groupid, action FROM actiongroup',
  rows: 'SELECT masterid, groupid, expires, reasons, handexpires FROM mastergroup',
  leads: 'SELECT masterid, groupid FROM menugate_lead',
  people: 'SELECT id, name, dept, disabled, onlyatsource, password FROM master ORDER BY id',
  conflicts: 'SELECT action, otheraction FROM menugate_conflict',
  conditions: 'SELECT id, groupid, field, value, includedid FROM menugate_condition ORDER BY id',
  mappings: 'SELECT id, groupid, external FROM menugate_mapping ORDER BY id',
  identities: 'SELECT masterid, label, disabled FROM menugate_identity',
  actions: 'SELECT actionid, action FROM action ORDER BY action',
  groups: 'SELECT groupid, groupname FROM groupmanager ORDER BY groupid',
  requests: 'SELECT id FROM menugate_request ORDER BY id',
  revisions: 'SELECT value FROM menugate_revision',
}

/** By plain SQL, in one round trip. */
export function readTables({ sql }) {
  const results = sql.rowsOfEach(Object.values(queries))
  return Object.fromEntries(Object.keys(queries).map((name, index) => [name, results[index]]))
}

/** What plain joins of those tables say now, with no code of the product's. */
export function observe({ grants, rows, leads, people, conflicts, conditions, mappings, identities }) {
  const timeOf = (end) => (end ? new Date(end).getTime() : Infinity)
  const memberships = rows.map((row) => ({ ...row, end: timeOf(row.expires) })).filter(({ end }) => end > Date.now())
  const grantsOf = (id) => grants.filter(({ groupid }) => groupid === id).map(({ action }) => action)
  const of = (rows, id) => rows.filter(({ masterid }) => masterid === id)
  const keysOf = (rows) => [...new Set(rows.flatMap(({ groupid }) => grantsOf(groupid)))].sort()
  const lastEnd = (rows) => Math.max(0, ...rows.map(({ end }) => end))
  const giving = (id, key) => of(memberships, id).filter(({ groupid }) => grantsOf(groupid).includes(key))
  const endIn = (id, group) => lastEnd(of(memberships, id).filter(({ groupid }) => groupid === group))
  const isExempt = (id) => endIn(id, 1) === Infinity
  const above = (id) => [
    id,
    ...conditions.filter(({ includedid }) => includedid === id).flatMap(({ groupid }) => above(groupid)),
  ]
  const led = (id) => of(leads, id).flatMap(({ groupid }) => above(groupid))
  const byHand = memberships
    .filter(({ reasons }) => !reasons || reasons.includes('hand'))
    .map(({ masterid, groupid, reasons, end, handexpires }) => ({
      masterid,
      groupid,
      end: reasons ? timeOf(handexpires) : end,
    }))
    .filter(({ end }) => end > Date.now())
  /** The model's directory lists a person's groups in their label. */
  function dueUntil(id, group) {
    const { dept } = people.find((person) => person.id === id)
    const own = (list) => list.filter(({ groupid }) => groupid === group)
    const meets = ({ field, value }) =>
      field === 'everybody' || (field === 'dept' && `${dept}/`.startsWith(`${value}/`))
    const isMapped = ({ external }) => of(identities, id).some(({ label }) => label?.split(' ').includes(external))
    if (own(conditions).some(meets) || own(mappings).some(isMapped)) return Infinity
    const through = own(conditions).flatMap(({ includedid }) => (includedid ? dueUntil(id, includedid) : []))
    return Math.max(lastEnd(own(of(byHand, id))), ...through)
  }
  return {
    conditions,
    mappings,
    byHand,
    dueUntil,
    disabledHere: people.filter(({ disabled, onlyatsource }) => disabled && !onlyatsource).map(({ id }) => id),
    disabledAtSource: identities.filter(({ disabled }) => disabled).map(({ masterid }) => masterid),
    people: people.map(({ id }) => id),
    conflicts,
    memberships,
    grantsOf,
    endIn,
    isExempt,
    isLead: (id, group) => led(id).includes(group),
    holds: (id) => keysOf(of(memberships, id)),
    leads: (id) => keysOf(led(id).map((groupid) => ({ groupid }))),
    endOf: (id, key) => lastEnd(giving(id, key)),
    breaksUntil: (id, { action, otheraction }) =>
      isExempt(id)
        ? 0
        : Math.min(
            ...[action, otheraction].map((key) => lastEnd(giving(id, key).filter(({ groupid }) => groupid !== 1))),
          ),
  }
}
