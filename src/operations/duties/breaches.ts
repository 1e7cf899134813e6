import { inChunks } from '../../db/chunks.js'
import type { Client } from '../../db/database.js'
import { Prisma } from '../../db/generated/client.js'
import { type Breach, conflictName, type Gains, whyNotTogether } from '../../domain/duties.js'
import type { Problem } from '../../domain/errors.js'

interface Row {
  id: number
  name: string
  action: string
  otheraction: string
  side: string
  groupid: number
  groupname: string
}

/** Group 1 gives nothing that counts, and its lasting members are exempt. An exemption that ends would hide a breach. */
export async function findBreaches(client: Client, scope = Prisma.empty): Promise<Breach[]> {
  const now = new Date()
  const gives = (membership: string) =>
    Prisma.sql`${Prisma.raw(membership)}.groupid <> 1 AND (${Prisma.raw(membership)}.expires IS NULL OR ${Prisma.raw(membership)}.expires > ${now})`
  const rows = await client.$queryRaw<Row[]>`
    SELECT m.id, m.name, c.action, c.otheraction, ag.action AS side, g.groupid, g.groupname
    FROM menugate_conflict c
    JOIN actiongroup ag ON ag.action IN (c.action, c.otheraction)
    JOIN mastergroup mg ON mg.groupid = ag.groupid AND ${gives('mg')}
    JOIN master m ON m.id = mg.masterid
    JOIN groupmanager g ON g.groupid = mg.groupid
    WHERE EXISTS (
        SELECT 1 FROM mastergroup other JOIN actiongroup held ON held.groupid = other.groupid
        WHERE other.masterid = mg.masterid AND ${gives('other')}
          AND held.action = CASE WHEN ag.action = c.action THEN c.otheraction ELSE c.action END)
      AND NOT EXISTS (SELECT 1 FROM mastergroup s WHERE s.masterid = mg.masterid AND s.groupid = 1 AND s.expires IS NULL)
      ${scope}
    ORDER BY m.name, c.id, g.groupid`

  const breaches = new Map<string, Breach>()
  for (const { id, name, action, otheraction, side, groupid, groupname } of rows) {
    const sides = [action, otheraction].map((key) => ({ key, groups: [] }))
    const breach: Breach = breaches.get(`${id} ${action} ${otheraction}`) ?? { master: { id: Number(id), name }, sides }
    breaches.set(`${id} ${action} ${otheraction}`, breach)
    breach.sides.find(({ key }) => key === side)?.groups.push({ id: Number(groupid), name: groupname })
  }
  return [...breaches.values()]
}

/** Asked at the end of every write. A conflict that the same change declares is only listed. */
export async function whyDutiesMeet(tx: Client, gains: Gains): Promise<Problem | undefined> {
  if (gains.people.size + gains.keys.size === 0) return undefined
  const conflicts = await tx.conflict.findMany()
  if (conflicts.length === 0) return undefined

  const isRegranted = conflicts.some(({ actionKey, otherKey }) => gains.keys.has(actionKey) || gains.keys.has(otherKey))
  const breaches = isRegranted
    ? await findBreaches(tx)
    : await inChunks([...gains.people], (ids) => findBreaches(tx, Prisma.sql`AND mg.masterid IN (${Prisma.join(ids)})`))
  return whyNotTogether(
    breaches.filter(
      (breach) =>
        gains.broughtAbout(breach) && !gains.newConflicts.has(conflictName(breach.sides.map(({ key }) => key))),
    ),
  )
}
