import type { Client } from '../../db/database.js'
import { RESERVED_PREFIX, SUPER_GROUP_ID } from '../../domain/built-ins.js'
import { countStaff } from '../staff/find.js'

export async function overview(client: Client) {
  return {
    staff: await countStaff(client),
    groups: await client.groupManager.count(),
    actions: await client.action.count(),
    ownActions: await client.action.count({ where: { NOT: { key: { startsWith: RESERVED_PREFIX } } } }),
  }
}

export function someAdministrators(client: Client) {
  return client.master.findMany({
    where: {
      disabled: false,
      password: { not: null },
      memberships: { some: { groupId: SUPER_GROUP_ID, expiresAt: null } },
    },
    select: { name: true, truename: true, email: true },
    orderBy: { id: 'asc' },
    take: 3,
  })
}
