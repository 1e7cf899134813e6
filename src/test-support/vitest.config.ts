import { availableParallelism } from 'node:os'
import { dirname, join, relative, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'
import { BaseSequencer } from 'vitest/node'
import { findProgram } from './programs.js'
import { useMemoryForScratch } from './scratch.js'

useMemoryForScratch()
const root = fileURLToPath(new URL('../..', import.meta.url))
const hasPostgresql = Boolean(findProgram('initdb'))

let isWatching = false

/** Node loads the build much sooner than Vitest transforms the source. Watching needs the source, to see it change. */
const useTheBuild = {
  name: 'use-the-build',
  enforce: 'pre',
  configureVitest({ vitest }) {
    isWatching = vitest.config.watch
  },
  resolveId(specifier, importer) {
    if (isWatching || !importer || !/^\..*\.js$/.test(specifier)) return
    const path = relative(join(root, 'src'), resolve(dirname(importer), specifier))
    if (!/^(\.\.|test-support)/.test(path)) return join(root, 'dist', path)
  },
}

const project = (name, other, more = {}) => ({
  plugins: [useTheBuild],
  test: {
    server: { deps: { external: [/\/dist\/.*\.js$/] } },
    name,
    dir: 'src',
    env: { TEST_DIALECT: name },
    exclude: other,
    // Loading the product again would cost seconds for each file. So a test undoes what it does to the process.
    isolate: false,
    // Prisma makes much short-lived garbage.
    execArgv: ['--max-semi-space-size=64', '--min-semi-space-size=32'],
    setupFiles: 'src/test-support/setup.ts',
    testTimeout: 300_000,
    hookTimeout: 60_000,
    ...more,
  },
})

/** The command's tests are the longest, and one that started last would leave the other cores idle. */
class CommandsFirst extends BaseSequencer {
  async sort(files) {
    const rank = ({ project, moduleId }) => `${project.name} ${moduleId.includes('/src/cli/') ? 0 : 1}`
    return (await super.sort(files)).sort((a, b) => rank(a).localeCompare(rank(b)))
  }
}

// Every test runs on both databases, except those in files that are named for one.
export default defineConfig({
  root,
  test: {
    // One more than the cores, because many tests wait for a lock, a process or PostgreSQL.
    maxWorkers: Math.min(availableParallelism() + 1, 6),
    sequence: { sequencer: CommandsFirst },
    globalSetup: 'src/test-support/build.ts',
    projects: [
      project('sqlite', ['**/*postgresql.test.ts']),
      project('postgresql', ['**/*sqlite.test.ts', 'conventions.test.ts', '**/decide.test.ts'], {
        globalSetup: 'src/test-support/postgresql-setup.ts',
      }),
    ].filter(({ test }) => test.name === 'sqlite' || hasPostgresql),
  },
})
