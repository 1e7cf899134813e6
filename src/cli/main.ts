#!/usr/bin/env node
import { Command, CommanderError } from 'commander'
import type { Database } from '../db/database.js'
import { Refusal, SetupError } from '../domain/errors.js'
import { describeProblem, translator } from '../locales/index.js'
import { openInstallation } from '../operations/setup/install.js'
import { admin, check, passwd } from './accounts.js'
import { pluginOptions } from './settings.js'

const program = new Command('menugate')
  .description('Six-table RBAC for back offices. MENUGATE_DATABASE_URL names the database.')
  .exitOverride()

program
  .command('serve')
  .description('run the standalone server on HOST and PORT')
  .action(async () => (await import('./serve.js')).serve(process.env))

program
  .command('admin <name>')
  .description('create or restore a super administrator; asks for the password, or reads it from standard input')
  .action((name: string) => withDatabase((db) => admin(db, name)))

program
  .command('passwd <name>')
  .description('set a lasting password; asks for it, or reads it from standard input')
  .action((name: string) => withDatabase((db) => passwd(db, name)))

program
  .command('check <name> <action>')
  .description('say whether a person may do something, and why; exits with 0 if allowed and 1 if denied')
  .action((name: string, action: string) => withDatabase((db) => check(db, name, action)))

try {
  await program.parseAsync()
} catch (error) {
  process.exitCode = report(error)
}

async function withDatabase(work: (db: Database) => Promise<void>): Promise<void> {
  const db = await openInstallation(pluginOptions(process.env).databaseUrl)
  try {
    await work(db)
  } finally {
    await db.close()
  }
}

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2
  if (error instanceof Refusal) {
    for (const problem of error.problems) {
      console.error([problem.field, describeProblem(translator('en'), problem)].filter(Boolean).join(': '))
    }
  } else if (error instanceof SetupError) {
    console.error(error.message)
  } else if ((error as Error).name !== 'ExitPromptError') {
    throw error
  }
  return 1
}
