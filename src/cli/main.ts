#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8'
import { program, runCommand } from './program.js'

// On a machine with much memory, V8 lets the heap grow to four times what is in use before it collects.
setFlagsFromString('--heap-growing-percent=70')
// Prisma keeps the plans that its WebAssembly compiler makes, so optimising that compiler only costs time and memory.
setFlagsFromString('--no-wasm-dynamic-tiering')
setFlagsFromString('--no-wasm-tier-up')

program.hook('preSubcommand', (_program, command) => {
  // An import holds all of its rows until it ends, so the slack above them is most of what can be saved.
  if (command.name() === 'import') setFlagsFromString('--heap-growing-percent=25')
})

await runCommand(process.argv.slice(2))
