import { execFileSync } from 'node:child_process'
import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'

generate('prisma/schema.prisma')

// A schema has one provider, so PostgreSQL's is derived from the one source.
const derived = 'prisma/postgresql.generated.prisma'
const source = readFileSync('prisma/schema.prisma', 'utf8')
writeFileSync(derived, source.replace('"sqlite"', '"postgresql"').replace('db/generated', 'db/generated-postgresql'))
try {
  generate(derived)
} finally {
  rmSync(derived)
}

// The generated clients set a global __dirname, which they do not need and which misleads a host's other modules.
for (const client of ['src/db/generated/client.ts', 'src/db/generated-postgresql/client.ts'])
  writeFileSync(client, readFileSync(client, 'utf8').replace(/^globalThis\['__dirname'\].*/m, ''))

function generate(schema) {
  const cli = createRequire(import.meta.url).resolve('prisma/build/index.js')
  // Generating never runs the schema engine, but the CLI downloads it unless some executable is named.
  execFileSync(process.execPath, [cli, 'generate', '--schema', schema], {
    stdio: ['ignore', 'ignore', 'inherit'],
    env: { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: '1' },
  })
}
