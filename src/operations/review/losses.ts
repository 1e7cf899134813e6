import { current, readGrants } from '../../db/access.js'
import { inChunks } from '../../db/chunks.js'
import type { Client } from '../../db/database.js'
import { found } from '../../domain/errors.js'
import { limits } from '../../domain/limits.js'

/** Who really loses what by leaving a group, counting what they keep through others. With no ids, all its members. */
export async function lossesOnLeaving(client: Client, groupId: number, masterIds?: number[]) {
  const memberships = (masterId?: { in: number[] }) =>
    client.masterGroup.findMany({
      where: { masterId, ...current(), master: { memberships: { some: { groupId, ...current() } } } },
      select: { masterId: true, groupId: true },
      orderBy: { masterId: 'asc' },
    })
  const rows = masterIds ? await inChunks(masterIds, (chunk) => memberships({ in: chunk })) : await memberships()
  const others = new Map<number, number[]>()
  for (const row of rows)
    others.set(row.masterId, (others.get(row.masterId) ?? []).concat(row.groupId === groupId ? [] : row.groupId))

  const grants = await readGrants(client, [...new Set([groupId, ...rows.map((row) => row.groupId)])])
  const atStake = [...found(grants.get(groupId))].sort()
  const losers = [...others].flatMap(([id, groups]) => {
    const isLost = (key: string) => !groups.some((other) => grants.get(other)?.has(key))
    return atStake.some(isLost) ? [{ id, isLost }] : []
  })

  const shown = losers.slice(0, limits.pageSize)
  const names = await client.master.findMany({
    where: { id: { in: shown.map(({ id }) => id) } },
    select: { id: true, name: true, truename: true },
  })
  const people = shown.flatMap(({ id, isLost }) =>
    names.filter((row) => row.id === id).map((master) => ({ master, loses: atStake.filter(isLost) })),
  )
  return { members: others.size, losing: losers.length, people }
}

/** For each of a person's groups, what only that group gives them. */
export async function soleActions(client: Client, groupIds: number[]): Promise<Map<number, string[]>> {
  const grants = [...(await readGrants(client, groupIds))]
  return new Map(
    grants.map(([id, keys]) => [
      id,
      [...keys].filter((key) => !grants.some(([other, held]) => other !== id && held.has(key))).sort(),
    ]),
  )
}
