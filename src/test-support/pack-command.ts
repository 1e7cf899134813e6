import { execFileSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { copyFileSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { builtinModules } from 'node:module'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'

const digest = (parts) => parts.reduce((hash, part) => hash.update(part), createHash('sha1')).digest('hex')

const folder = resolve('node_modules/.cache', `menugate-${digest([resolve('.')]).slice(0, 8)}`)
const launcher = 'src/test-support/launch-packed.cjs'

const entry = 'dist/cli/main.js'
const packed = join(folder, 'main.cjs')

/** A test's process ends before optimised code or early collections would pay, and has no spare core for threads. */
const shortLife = [
  '--no-opt',
  '--single-threaded',
  '--min-semi-space-size=16',
  '--initial-old-space-size=256',
  '--wasm-lazy-validation',
]

/** As arguments for Node. */
export const shippedCommand = [entry]
/** Does the same, and starts sooner. */
export const packedCommand = [...shortLife, packed]

/** The tests reach no outside host, and Node would read a machine's extra authorities at every start. */
export const commandEnv = (more = {}) => ({ ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...more })

/**
 * Most of a start goes into finding, reading and compiling hundreds of modules, and the tests start hundreds of
 * processes. So this packs the build into one script, and keeps V8's compiled code beside it until the build changes.
 */
export async function packCommand() {
  const built = readdirSync('dist', { recursive: true }).filter((file) => file.endsWith('.js'))
  const inputs = [
    ...built.map((file) => join('dist', file)),
    'node_modules/.package-lock.json',
    'src/test-support/pack-command.ts',
    launcher,
  ]
  const stamp = join(folder, digest([process.version, ...inputs.filter(existsSync).map((file) => readFileSync(file))]))
  if (existsSync(stamp)) return

  rmSync(folder, { recursive: true, force: true })
  await bundle()
  copyFileSync(launcher, packed)
  keepCompiledCode()
  writeFileSync(stamp, '')
}

async function bundle() {
  const { build } = await import('esbuild')
  await build({
    entryPoints: [entry],
    outfile: join(folder, 'packed.js'),
    bundle: true,
    minifyWhitespace: true,
    // V8 caches the code of a script but not of a module, so the module is wrapped, and imports nothing.
    format: 'esm',
    banner: { js: "(async (load, require) => { 'use strict';" },
    footer: { js: '})' },
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': JSON.stringify(pathToFileURL(packed)) },
    platform: 'node',
    plugins: [keepLocations, leaveOut],
    logLevel: 'error',
  })
}

/** The built files find views, migrations and packages from where they lie. */
const keepLocations = {
  name: 'keep-locations',
  setup: ({ onLoad }) =>
    onLoad({ filter: /\.js$/ }, ({ path }) =>
      path.startsWith(resolve('dist'))
        ? {
            contents: readFileSync(path, 'utf8')
              .replace(/^#!.*/, '')
              .replaceAll('import.meta.url', JSON.stringify(pathToFileURL(path))),
          }
        : undefined,
    ),
}

/** Node's own modules, native ones, and packages that are mostly data. */
const leaveOut = {
  name: 'leave-out',
  setup({ onResolve, onLoad }) {
    const names = [
      ...builtinModules,
      'node:.*',
      'argon2',
      '@prisma/adapter-better-sqlite3',
      '@zxcvbn-ts/.*',
      '.*wasm-base64.mjs',
    ]
    onResolve({ filter: new RegExp(`^(${names.join('|')})$`) }, ({ path }) => ({
      // An ending would tell esbuild what kind of module it is.
      path: `${path}.cjs`,
      namespace: 'left-out',
      pluginData: path,
    }))
    onLoad({ filter: /./, namespace: 'left-out' }, ({ pluginData }) => ({
      contents: `module.exports = load('${pluginData}')`,
    }))
  },
}

/** V8 compiles a function at its first call, so a server runs once and shows a page. */
function keepCompiledCode() {
  const scratch = mkdtempSync(join(tmpdir(), 'menugate-pack-'))
  try {
    execFileSync(process.execPath, [...packedCommand, 'serve'], {
      env: commandEnv({ KEEP_COMPILED_CODE: '1', MENUGATE_DATABASE_URL: `file:${scratch}/pack.db`, PORT: '0' }),
      stdio: ['ignore', 'ignore', 'inherit'],
    })
  } finally {
    rmSync(scratch, { recursive: true })
  }
}
