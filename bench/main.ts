import { mkdtempSync, rmSync } from 'node:fs'
import { cpus, tmpdir } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { startPostgresql } from '../src/test-support/postgresql-server.js'
import { findProgram } from '../src/test-support/programs.js'
import { measureBytes } from './bytes.js'
import { measureCan } from './can.js'
import { staffFile } from './company.js'
import { measureConditions } from './conditions.js'
import { importFiles, install } from './installation.js'
import { measurePages } from './pages.js'
import { COMMAND, serve } from './processes.js'
import { heading, row } from './report.js'
import { measureSignIns, whileSigningIn } from './sign-ins.js'
import { measureSync } from './sync.js'
import { measureThroughput } from './throughput.js'

const { values } = parseArgs({
  options: { tiny: { type: 'boolean' }, million: { type: 'boolean' }, only: { type: 'string' } },
})
const scale = values.tiny
  ? {
      size: { staff: 2000, groups: 10, actions: 100, rules: 50, people: 10 },
      joiners: 200,
      synced: 400,
      events: 20_000,
      checks: 20_000,
      pace: { seconds: 0.05, leastRounds: 2, mostRounds: 2 },
    }
  : {
      size: { staff: values.million ? 1_000_000 : 100_000, groups: 1000, actions: 2000, rules: 1000, people: 1000 },
      joiners: 100_000,
      synced: values.million ? 100_000 : 20_000,
      events: 1_000_000,
      checks: 2_000_000,
      pace: { seconds: 0.4, leastRounds: 9, mostRounds: 41 },
    }

const folder = mkdtempSync(join(tmpdir(), 'menugate-bench-'))
process.on('exit', () => rmSync(folder, { recursive: true, force: true }))
process.on('SIGINT', () => process.exit(130))
console.log(`Node ${process.version} on ${cpus().length} × ${cpus()[0]?.model}`)

if (values.only !== 'postgresql') await measure('SQLite', (name) => `file:${join(folder, `${name}.db`)}`)
if (values.only !== 'sqlite' && findProgram('initdb')) {
  const server = await startPostgresql({ isDurable: true })
  process.on('exit', server.remove)
  await measure('PostgreSQL', (name) => `${server.url}?schema=${name}`)
}

async function measure(database: string, urlOf: (name: string) => string): Promise<void> {
  console.log(`\n## ${database}`)
  const { size, pace } = scale
  const files = join(folder, 'files')
  const small = await install({ ...size, staff: size.staff / 10 }, urlOf('small'), files)
  const large = await install(size, urlOf('large'), files)
  const [smallServer, server] = [await serve([COMMAND, 'serve'], small.url), await serve([COMMAND, 'serve'], large.url)]

  await measureThroughput(large, server.port, pace)
  await measureCan(large, scale.checks)
  await measureBytes(large, server.port)
  await measurePages(
    { site: small, port: smallServer.port },
    { site: large, port: server.port },
    { ...pace, seconds: pace.seconds / 3 },
    scale.events,
  )
  const [peakMb, smallPeakMb] = await Promise.all([server.stop(), smallServer.stop()])
  const signInMb = await measureSignIns(large, { ...pace, seconds: pace.seconds * 2, mostRounds: pace.leastRounds })
  await measureConditions(large)
  await whileSigningIn(small, `An import of ${scale.joiners.toLocaleString('en')} staff`, () =>
    importFiles(small.url, files, { 'staff.csv': staffFile(small.size, small.size.staff, scale.joiners) }),
  )
  await Promise.all([small.db.close(), large.db.close()])

  heading('Process', 'Seconds', 'Peak MB')
  row("The smaller company's server: until ready, and over its pages", smallServer.readySeconds, smallPeakMb)
  row("The larger company's server: until ready, and over its checks and pages", server.readySeconds, peakMb)
  row('A server that only signs people in', '', signInMb)
  row('Import of the smaller company', small.importSeconds, small.importMb)
  row('Import of the larger company', large.importSeconds, large.importMb)

  const slapd = findProgram('slapd')
  if (!slapd) return
  const office = await install({ staff: 200, groups: 1, actions: 60, rules: 1, people: 200 }, urlOf('sync'), files)
  await measureSync(slapd, office, scale.synced)
  await office.db.close()
}
