import { createReadStream } from 'node:fs'
import { buffer, text } from 'node:stream/consumers'
import { countWhere } from '../access/filters.js'
import { operator } from '../changes/actor.js'
import { enforce, Refusal, SetupError } from '../common/errors.js'
import { limits } from '../common/limits.js'
import { defaultSettings, type SettingKey, secretKeys, settingKeys, shownSetting } from '../common/settings.js'
import type { Database } from '../db/database.js'
import { readSettings } from '../db/settings.js'
import { whyNotUseFilter } from '../features/ldap/directory.js'
import { type OutsideKeys, sizeOf } from '../features/settings/encryption-key.js'
import { describeSecrets, forgetKey, SET_AGAIN } from '../features/settings/key-change.js'
import { changeLogo } from '../features/settings/logo.js'
import { changeSettings, LOGO, readValues, whyNotRequireSecondStep } from '../features/settings/settings.js'
import { unusedFor } from '../features/sweep/unused.js'
import { printable } from './output.js'

export const list = (db: Database) => print(db, settingKeys)

export async function set(db: Database, keys: OutsideKeys, name: string, given?: string): Promise<void> {
  const key = keyNamed(name)
  const author = { db, actor: operator }
  if (key === LOGO) {
    // One byte past the limit is enough to refuse it.
    await changeLogo(author, await buffer(given ? createReadStream(given, { end: limits.logoBytes }) : process.stdin))
    return print(db, [key])
  }
  const value = given ?? (await text(process.stdin))
  if (!value.trim()) throw new Refusal({ code: 'required', field: key })
  // A password may start or end with a space.
  const values = readValues([key], { [key]: secretKeys.includes(key) ? value.replace(/\r?\n$/, '') : value.trim() })
  await checkSecondStep(db, keys, values['signin.secondStep'])
  if (key === 'ldap.filter') enforce(await whyNotUseFilter({ ...defaultSettings, ...values }))
  const days = values['staff.disableAfterDays']
  const unused = days && (await countWhere(db.read, unusedFor(days)))
  await changeSettings(author, values, keys)
  await print(db, [key])
  if (unused)
    console.log(
      `A running server will disable ${unused} unused ${unused === 1 ? 'account' : 'accounts'} within a minute.`,
    )
}

/** A command that was given no key cannot tell whether the servers have it, so it only warns. */
async function checkSecondStep(db: Database, keys: OutsideKeys, rule?: string): Promise<void> {
  const problem = await whyNotRequireSecondStep(db.read, keys, rule)
  if (keys.encryptionKey) enforce(problem)
  else if (problem)
    console.error(
      'This database needs MENUGATE_ENCRYPTION_KEY, which is not set here. If the servers lack it too, nobody can add an authenticator, and "menugate settings unset signin.secondStep" lets people in again.',
    )
}

export async function unset(db: Database, name: string): Promise<void> {
  const key = keyNamed(name)
  const author = { db, actor: operator }
  await (key === LOGO ? changeLogo(author) : changeSettings(author, { [key]: defaultSettings[key] }))
  await print(db, [key])
}

export async function forgetEncryptionKey(db: Database, keys: OutsideKeys): Promise<void> {
  const lost = await forgetKey(db, keys)
  console.log(
    `New secrets are encrypted with ${keys.encryptionKey ? 'MENUGATE_ENCRYPTION_KEY' : 'a new key in the database'}.`,
  )
  if (sizeOf(lost) > 0) console.log(`The lost key encrypted ${describeSecrets(lost)}.`)
  if (lost.people > 0) console.log('Each person needs a recovery code, a passkey or "menugate reset-second-step NAME".')
  if (lost.settings.length > 0) console.log(SET_AGAIN)
}

function keyNamed(name: string): SettingKey {
  const key = settingKeys.find((each) => each === name)
  if (!key) throw new SetupError(`There is no setting "${name}". The settings are ${settingKeys.join(', ')}.`)
  return key
}

async function print(db: Database, keys: SettingKey[]): Promise<void> {
  const settings = await readSettings(db.read)
  const width = Math.max(...keys.map((key) => key.length))
  for (const key of keys) {
    const value = settings[key]
    console.log(
      printable(
        `${key.padEnd(width)}  ${value === '' ? 'none' : shownSetting(key, value)}${value === defaultSettings[key] ? ' (default)' : ''}`,
      ),
    )
  }
}
