import { type Database, openDatabase } from '../../db/database.js'
import { builtInActions, builtInNames, RESERVED_PREFIX } from '../../domain/built-ins.js'
import { insertAction } from '../catalog/actions.js'
import { insertColumn } from '../catalog/columns.js'
import { randomToken } from '../signins/secrets.js'
import { fillDerivedColumns } from '../staff/profile.js'
import { type Change, operator, write } from '../write.js'

/** Creates or upgrades the database, and adds whatever this release needs in it. */
export async function openInstallation(url: string): Promise<Database> {
  const db = await openDatabase(url)
  await write({ db, actor: operator }, null, async (change) => {
    // The product's own rows are nobody's change, so they stay out of the audit log.
    await addBuiltInActions({ ...change, record: () => {} })
    await fillDerivedColumns(change.tx)
  })
  return db
}

export async function cookieSecret(db: Database): Promise<string> {
  const name = 'cookieSecret'
  const setting = await db.transaction((tx) =>
    tx.setting.upsert({ where: { name }, create: { name, value: randomToken() }, update: {} }),
  )
  return setting.value
}

async function addBuiltInActions(change: Change): Promise<void> {
  const present = await change.tx.action.findMany({
    where: { key: { startsWith: RESERVED_PREFIX } },
    orderBy: { id: 'asc' },
  })
  const columnId = present[0]?.columnId ?? (await insertColumn(change, builtInNames.column.en, 'shield-lock')).id
  for (const [key, { en: name, url }] of Object.entries(builtInActions)) {
    if (!present.some((action) => action.key === key)) await insertAction(change, { key, name, url, columnId })
  }
}
