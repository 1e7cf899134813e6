import { statSync } from 'node:fs'
import { expect, test } from 'vitest'
import { startApp } from '../test-support/app.js'
import { dialect, plainSql, tempDatabase } from '../test-support/databases.js'
import { migrationScript, shippedMigrations } from './migrations.js'

const TIME = "'2026-03-25T08:00:00.000+00:00'"
const LATER = "'2126-03-25T08:00:00.000+00:00'"

/** Rows for whatever each migration added. */
const fillings = {
  '0001_six_tables': `
    INSERT INTO actioncolumn VALUES (7, '销售', 'coin', 3);
    INSERT INTO action VALUES (7, 'orders.view', '订单', 7, 0, '/orders', 2, true), (8, 'orders.refund', 'Refund', 7, 1, NULL, 3, NULL);
    INSERT INTO groupmanager VALUES (7, 'Sales', 'Takes orders', 7, 'gone', ${TIME});
    INSERT INTO master VALUES (7, 'Ann', '$argon2', '张伟', 'female', '1990-03-25', 'Sales', 'a', 'b', '1', '2', '3', 'a@b', 1, 'gone', ${TIME}, 'ann', 'ann', false, true, 'zh-CN', ${TIME});
    INSERT INTO actiongroup VALUES (7, 'orders.view', 7, 1, 'gone', ${TIME});
    INSERT INTO mastergroup VALUES (7, 7, 'Ann', 7, 1, 'gone', ${TIME});
    INSERT INTO menugate_signin VALUES ('s', 7, '::1', 'Firefox', ${LATER}, ${LATER});
    INSERT INTO menugate_link VALUES ('l', 7, NULL, ${LATER});
    INSERT INTO menugate_setting VALUES ('cookieSecret', '${'s'.repeat(43)}');
    INSERT INTO menugate_audit (kind, actorname, target, actorkey, targetkey) VALUES ('master.created', 'gone', 'Ann', 'gone', 'ann')`,
  '0003_gateway': `
    INSERT INTO menugate_rule VALUES (7, 'erp.test', '/*', 'GET', 'orders.view');
    INSERT INTO menugate_token VALUES (7, 'erp', 'digest', 'gone', ${TIME}, ${TIME})`,
  '0004_end_dates_leads_duties': `
    UPDATE mastergroup SET expires = ${LATER};
    UPDATE groupmanager SET requestable = true WHERE groupid = 7;
    INSERT INTO menugate_lead VALUES (7, 7, 7, 'gone', ${TIME});
    INSERT INTO menugate_request VALUES (7, 7, 7, 'Cover', 3, 'approved', 'Fine', 'gone', ${TIME}, ${TIME});
    INSERT INTO menugate_conflict VALUES (7, 'orders.refund', 'orders.view', 'Why')`,
}
const tables = ['actioncolumn', 'action', 'groupmanager', 'master', 'actiongroup', 'mastergroup'].concat(
  ['signin', 'link', 'setting', 'audit', 'rule', 'token', 'lead', 'request', 'conflict'].map(
    (name) => `menugate_${name}`,
  ),
)

function databaseAt(migrations) {
  const url = tempDatabase()
  const sql = plainSql(url)
  if (dialect === 'postgresql') sql.exec(`CREATE SCHEMA ${new URL(url).searchParams.get('schema')}`)
  for (const name of migrations) sql.exec(`${migrationScript(name, dialect)} ${fillings[name] ?? ''}`)
  const filled = tables.filter((table) => migrations.some((name) => fillings[name]?.includes(`INTO ${table} `)))
  return { url, sql, contents: (from) => filled.map((table) => from.rows(`SELECT * FROM ${table} ORDER BY 1`)) }
}

test.each(shippedMigrations.slice(0, -1))('a filled database of %s opens whole', async (last) => {
  const applied = shippedMigrations.filter((name) => name <= last)
  const { url, sql, contents } = databaseAt(applied)
  const before = contents(sql)
  const site = await startApp({ url })
  expect(contents(site.sql)).toEqual(
    before.map((rows) => expect.arrayContaining(rows.map((row) => expect.objectContaining(row)))),
  )
  expect((await (await site.admin()).get('/staff/7/access')).body).toContain('orders.view')

  if (dialect !== 'sqlite') return
  const copy = `${url}.before-${shippedMigrations[applied.length]}`
  expect(statSync(copy.slice('file:'.length)).mode & 0o077).toBe(0)
  expect(contents(plainSql(copy))).toEqual(before)
})

test('a migration that fails leaves nothing behind', async () => {
  const { url, sql } = databaseAt(shippedMigrations.slice(0, 1))
  // The name of the second migration's last trigger is taken.
  const body = dialect === 'sqlite' ? 'BEGIN SELECT 1; END' : 'EXECUTE FUNCTION menugate_raise_revision()'
  sql.exec(`CREATE TRIGGER master_rename_search AFTER DELETE ON master ${body}`)
  await expect(startApp({ url })).rejects.toThrow('already exists')
  sql.exec(`DROP TRIGGER master_rename_search ${dialect === 'sqlite' ? '' : 'ON master'}`)
  expect((await startApp({ url })).one('SELECT count(*) FROM _prisma_migrations')).toBe(shippedMigrations.length)
})
