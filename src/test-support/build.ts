import { execSync } from 'node:child_process'
import { existsSync, readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { packCommand } from './pack-command.js'

/** The tests run the build, so every way of starting them makes it first. Types are left to `npm run check`. */
export default async function build() {
  execSync('node prisma/generate.js && npx tsc --noCheck --declaration false', { stdio: 'inherit' })
  removeOrphans()
  await packCommand()
}

/** The compiler leaves behind what a deleted or renamed file once gave, and an import of it would still work. */
function removeOrphans() {
  for (const file of readdirSync('dist', { recursive: true }))
    if (file.endsWith('.js') && !existsSync(join('src', file.replace(/js$/, 'ts')))) rmSync(join('dist', file))
}
