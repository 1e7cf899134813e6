import { text } from 'node:stream/consumers'
import askHidden from '@inquirer/password'
import { resolveAccess } from '../db/access.js'
import type { Database } from '../db/database.js'
import { found } from '../domain/errors.js'
import { restoreAdministrator } from '../operations/setup/administrator.js'
import { requireConfirmed } from '../operations/signins/secrets.js'
import { explainAccess, findByName } from '../operations/staff/find.js'
import { setLastingPassword } from '../operations/staff/passwords.js'

export async function admin(db: Database, name: string): Promise<void> {
  await restoreAdministrator(db, { name, password: await readPassword() })
  console.log(`${name} is a super administrator and can sign in.`)
}

export async function passwd(db: Database, name: string): Promise<void> {
  const master = await setLastingPassword(db, name, await readPassword())
  console.log(`The password of ${master.name} is set.${master.disabled ? ' The account is still disabled.' : ''}`)
}

export async function check(db: Database, name: string, key: string): Promise<void> {
  const [allowed, reason] = await decide(db, name, key)
  console.log(`${allowed ? 'allowed' : 'denied'}: ${reason}`)
  if (!allowed) process.exitCode = 1
}

async function decide({ read }: Database, name: string, key: string): Promise<[boolean, string]> {
  const master = await findByName(read, name)
  if (!master) return [false, `nobody is named ${name}`]
  if (found(await resolveAccess(read, master.id)).can(key)) {
    const action = (await explainAccess(read, master.id)).find((held) => held.key === key)
    return [true, `${master.name} holds ${key} through ${action?.groups.join(', ')}`]
  }
  if (master.disabled) return [false, `${master.name} is disabled`]
  const exists = await read.action.findUnique({ where: { key } })
  return [false, exists ? `no group of ${master.name} holds ${key}` : `there is no action ${key}`]
}

async function readPassword(): Promise<string> {
  if (!process.stdin.isTTY) return (await text(process.stdin)).replace(/\r?\n$/, '')
  const password = await askHidden({ message: 'New password:', mask: true })
  requireConfirmed({ password, confirm: await askHidden({ message: 'Again:', mask: true }) })
  return password
}
