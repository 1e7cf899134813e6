import { builtInActions, type Language, SUPER_GROUP_ID } from '../../domain/built-ins.js'
import { insertAction } from '../catalog/actions.js'
import { insertColumn } from '../catalog/columns.js'
import { insertGroup } from '../groups/edit.js'
import { changeGrants } from '../groups/grants.js'
import { addMemberships } from '../groups/members.js'
import { insertMaster } from '../staff/edit.js'
import { findByName } from '../staff/find.js'
import type { Change } from '../write.js'
import { type Both, columns, groups, superAdministrators } from './sample-company.js'

/** A fictional trading company. Its accounts have no password. */
export async function loadSample(change: Change, language: Language): Promise<void> {
  const { tx } = change
  const say = ([english, chinese]: Both) => (language === 'en' ? english : chinese)
  const hire = async (name: string, truename: Both, dept: Both) =>
    (await findByName(tx, name)) ?? insertMaster(change, { name, truename: say(truename), dept: say(dept) })

  // A host may have declared some of these names. The sample then shares them, and grants none of the host's others.
  const keys = Object.keys(builtInActions)
  for (const column of columns) {
    const name = say(column.name)
    const { id: columnId } =
      (await tx.actionColumn.findUnique({ where: { name } })) ?? (await insertColumn(change, name, column.icon))
    for (const [key, label] of Object.entries(column.actions)) {
      keys.push(key)
      if (await tx.action.findUnique({ where: { key } })) continue
      await insertAction(change, { key, name: say(label), columnId, viewmode: key.endsWith('.view') ? 0 : 1 })
    }
  }

  for (const group of groups) {
    const { id } = await insertGroup(change, say(group.name), say(group.info))
    await changeGrants(change, id, { add: keys.filter((key) => group.actions.test(key)), remove: [] })
    for (const [name, truename] of Object.entries(group.members)) {
      await addMemberships(change, id, [await hire(name, truename, group.dept)])
    }
  }
  for (const [name, truename] of Object.entries(superAdministrators.members)) {
    await addMemberships(change, SUPER_GROUP_ID, [await hire(name, truename, superAdministrators.dept)])
  }
}
