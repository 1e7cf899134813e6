import { execSync } from 'node:child_process'
import { packCommand } from './pack-command.js'

/** The tests run the build, so every way of starting them makes it first. Types are left to `npm run check`. */
export default async function build() {
  execSync('node prisma/generate.js && npx tsc --noCheck --declaration false', { stdio: 'inherit' })
  await packCommand()
}
