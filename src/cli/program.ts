import { Command, CommanderError, InvalidArgumentError, Option } from 'commander'
import { Refusal, SetupError } from '../common/errors.js'
import { describeProblem, translator } from '../common/language.js'
import type { Database } from '../db/database.js'
import { openInstallation } from '../features/setup/install.js'
import { causeOf } from '../web/logging.js'
import { admin, passwd, resetSecondStep } from './accounts.js'
import { addAuditCommands } from './audit-commands.js'
import { check } from './check.js'
import type { ImportOptions } from './import.js'
import { printable } from './output.js'
import { pluginOptions } from './settings.js'
import type { SyncOptions } from './sync.js'
import * as tokens from './tokens.js'

export const program = new Command('menugate')
  .description('Six-table RBAC for back offices. MENUGATE_DATABASE_URL names the database.')
  .exitOverride()

program
  .command('serve')
  .description('run the standalone server on HOST and PORT')
  .action(async () => void (await (await import('./serve.js')).serve(process.env)))

program
  .command('admin <name>')
  .description('create or restore a super administrator; asks for the password, or reads it from standard input')
  .action((name: string) => withDatabase((db) => admin(db, name)))

program
  .command('passwd <name>')
  .description('set a lasting password; asks for it, or reads it from standard input')
  .action((name: string) => withDatabase((db) => passwd(db, name)))

program
  .command('reset-second-step <name>')
  .description("remove a person's authenticator, passkeys and recovery codes, and end their sign-ins")
  .action((name: string) => withDatabase((db) => resetSecondStep(db, name)))

program
  .command('check <name> <action>')
  .description('say whether a person may do something, and why; exits with 0 if allowed and 1 if denied')
  .action((name: string, action: string) => withDatabase((db) => check(db, name, action)))

program
  .command('import <path...>')
  .description('import CSV or TSV files, folders of them or .xlsx workbooks, all or nothing')
  .option('--dry-run', 'print the difference and change nothing')
  .option(
    '--prune',
    'also remove the grants, memberships, leads, conditions, mappings, pairs and rules that the given files do not list',
  )
  .option('--table <file=table>', 'which table a file or sheet is, or "ignore"; may be repeated', addPair)
  .option('--map <heading=column>', 'which column a heading goes to, or "ignore"; may be repeated', addPair)
  .addOption(new Option('--dates <order>', 'whether 03/04/1990 has the day or the month first').choices(['dmy', 'mdy']))
  .addOption(new Option('--hidden-rows <choice>', 'for hidden or filtered rows').choices(['include', 'skip']))
  .option('--encoding <name>', 'for text files whose encoding is uncertain, such as gbk or windows-1250')
  .option('--links <file>', 'write the one-time links of the new staff to this new CSV file')
  .option('--email-links', 'have a server email those links; --links then holds only the people with no address')
  .action(async (paths: string[], options: ImportOptions, command: Command) => {
    const { choicesOf, importFiles } = await import('./import.js')
    const choices = await choicesOf(options, (message) => command.error(message))
    await withDatabase((db) => importFiles(db, paths, options, choices))
  })

/** Splits at the last =, because a heading or a file's name may hold one. */
function addPair(text: string, pairs: [string, string][] = []): [string, string][] {
  const at = text.lastIndexOf('=')
  if (at < 1) throw new InvalidArgumentError('It needs a name, an = and a value.')
  return [...pairs, [text.slice(0, at), text.slice(at + 1)]]
}

program
  .command('export [path]')
  .description('write the tables to a folder of CSV files or to an .xlsx workbook, without passwords')
  .option('--effective', 'instead print everything that everybody may do now, as CSV')
  .action(async (path: string | undefined, { effective }: { effective?: boolean }, command: Command) => {
    if (Boolean(path) === Boolean(effective)) command.error('error: give either a path or --effective')
    const { exportEffective, exportTables } = await import('./export.js')
    await withDatabase((db) => (path ? exportTables(db, path) : exportEffective(db)))
  })

program
  .command('sync')
  .description('sync staff and their groups with Active Directory or LDAP; exits with 1 if it fails or is held')
  .option('--dry-run', 'print the difference and change nothing')
  .option('--force', 'apply it even if unusually many people lose access')
  .action((options: SyncOptions) =>
    withDatabase(async (db) => (await import('./sync.js')).sync({ ...pluginOptions(process.env), db }, options)),
  )

program
  .command('backup <file>')
  .description('write a consistent copy of everything, also while a server runs')
  .action((file: string) =>
    withDatabase(async (db) => (await import('./backup.js')).backup(db, file, pluginOptions(process.env))),
  )

program
  .command('restore <file>')
  .description('restore a backup into an empty database of either kind')
  .action(async (file: string) => {
    const options = pluginOptions(process.env)
    await (await import('./backup.js')).restore(options.databaseUrl, file, options)
  })

addAuditCommands(program, withDatabase)

const settings = program
  .command('settings')
  .description('show or change the stored settings; running servers follow at once')
const storedSettings = () => import('./stored-settings.js')

settings
  .command('list')
  .description('print every setting with its value, unless that is a secret')
  .action(() => withDatabase(async (db) => (await storedSettings()).list(db)))

settings
  .command('set <key> [value]')
  .description('with no value, reads it from standard input; the value of product.logo is an image file')
  .action((key: string, value?: string) =>
    withDatabase(async (db) => (await storedSettings()).set(db, pluginOptions(process.env), key, value)),
  )

settings
  .command('unset <key>')
  .description('go back to the default')
  .action((key: string) => withDatabase(async (db) => (await storedSettings()).unset(db, key)))

program
  .command('forget-encryption-key')
  .description(
    'give up a lost key, and the authenticators and secret settings that it encrypted, so that new ones can be added',
  )
  .action(() =>
    withDatabase(async (db) => (await storedSettings()).forgetEncryptionKey(db, pluginOptions(process.env))),
  )

const token = program.command('token').description('manage the tokens of the read-only API and of SCIM')

token
  .command('create <name>')
  .description('print a new token; it is not shown again')
  .option('--scim', 'for an identity provider that sends people and groups')
  .action((name: string, options: { scim?: boolean }) => withDatabase((db) => tokens.create(db, name, options)))

token
  .command('list')
  .description('list the tokens with their last use')
  .action(() => withDatabase(tokens.list))

token
  .command('revoke <name>')
  .description('revoke a token at once')
  .action((name: string) => withDatabase((db) => tokens.revoke(db, name)))

/** Leaves its status in `process.exitCode`. */
export async function runCommand(args: string[]): Promise<void> {
  try {
    await program.parseAsync(args, { from: 'user' })
  } catch (error) {
    process.exitCode = await report(error)
  }
}

async function withDatabase(work: (db: Database) => Promise<void>): Promise<void> {
  const db = await openInstallation(pluginOptions(process.env).databaseUrl)
  try {
    await work(db)
  } finally {
    await db.close()
  }
}

async function report(error: unknown): Promise<number> {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2
  if (error instanceof Refusal) {
    // For their messages. Loading them sooner would slow every command.
    await import('../features/index.js')
    for (const problem of error.problems) {
      console.error([problem.field, describeProblem(translator('en'), problem)].filter(Boolean).join(': '))
    }
  } else if ((error as NodeJS.ErrnoException).code === 'EPIPE') {
    // The reader of a pipe, such as head, has had enough.
    return 0
  } else if (error instanceof SetupError || (error as NodeJS.ErrnoException).syscall) {
    console.error(printable((error as Error).message))
  } else if (/^(Prisma|DriverAdapter)/.test((error as Error).name)) {
    console.error(`The database is busy or failing: ${causeOf(error)}`)
  } else if ((error as Error).name !== 'ExitPromptError') {
    throw error
  }
  return 1
}
