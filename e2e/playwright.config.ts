import { availableParallelism } from 'node:os'
import { setFlagsFromString } from 'node:v8'
import { defineConfig } from '@playwright/test'
import { useMemoryForScratch } from '../src/test-support/scratch.js'
import { launchOptions } from './browser.js'

useMemoryForScratch()
// The runner mostly waits for the browser, which needs the core that the optimising compiler would take.
setFlagsFromString('--no-opt')

export default defineConfig({
  testMatch: '*.spec.ts',
  outputDir: '../test-results',
  globalSetup: '../src/test-support/build.ts',
  // Already JavaScript, which Playwright would otherwise compile again.
  build: { external: ['**/dist/**'] },
  timeout: 300_000,
  expect: { timeout: 15_000 },
  fullyParallel: true,
  workers: Math.min(availableParallelism(), 6),
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  use: { launchOptions, actionTimeout: 60_000 },
})
