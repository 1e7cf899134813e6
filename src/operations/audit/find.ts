import { DateTime } from 'luxon'
import type { Client } from '../../db/database.js'
import type { AuditEvent, Prisma } from '../../db/generated/client.js'
import { Refusal } from '../../domain/errors.js'
import type { Snapshot } from '../../domain/events.js'
import { searchable } from '../../domain/names.js'
import { idFrom, paged, type Query } from '../paging.js'

export function eventFilter(query: Query, zone: string): Prisma.AuditEventWhereInput {
  return {
    actorKey: query.person ? searchable(query.person) : undefined,
    targetKey: query.target ? { contains: searchable(query.target) } : undefined,
    kind: query.kind || undefined,
    masterId: idFrom(query.master),
    groupId: idFrom(query.group),
    createdAt: { gte: day(query, 'from', zone)?.toJSDate(), lt: day(query, 'to', zone)?.plus({ days: 1 }).toJSDate() },
  }
}

export async function listEvents(client: Client, query: Query, zone: string) {
  const where = eventFilter(query, zone)
  return paged(query.page, await client.auditEvent.count({ where }), async (range) =>
    (await client.auditEvent.findMany({ ...range, where, orderBy: { id: 'desc' } })).map(withSnapshots),
  )
}

export async function recentEvents(client: Client, about: { masterId: number } | { groupId: number } | 'changes') {
  const where = about === 'changes' ? { NOT: { kind: { startsWith: 'signin.' } } } : about
  return (await client.auditEvent.findMany({ where, orderBy: { id: 'desc' }, take: 8 })).map(withSnapshots)
}

function withSnapshots(event: AuditEvent) {
  const read = (json: string | null) => JSON.parse(json ?? '{}') as Snapshot
  return { ...event, before: read(event.before), after: read(event.after) }
}

function day(query: Query, field: string, zone: string): DateTime | undefined {
  const value = query[field]
  if (!value) return undefined
  const start = DateTime.fromFormat(value, 'yyyy-MM-dd', { zone })
  if (!start.isValid) throw new Refusal({ code: 'badDate', field })
  return start
}
