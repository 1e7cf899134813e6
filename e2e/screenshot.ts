// Makes the README's picture. Given a folder, it instead saves every screen there, in both languages and widths.
import { chromium } from '@playwright/test'
import { packCommand } from '../src/test-support/pack-command.js'
import { launchOptions } from './browser.js'
import { serve, setUp } from './server.js'
import { tour } from './tour.js'

const [folder] = process.argv.slice(2)
await packCommand()
const browser = await chromium.launch(launchOptions)

async function withPage(options, work) {
  const server = await serve()
  const page = await browser.newPage(options)
  try {
    await work(page, server)
  } finally {
    await page.close()
    await server.stop()
  }
}

if (folder) {
  for (const locale of ['en', 'zh-CN']) {
    for (const width of [1280, 390]) {
      await withPage({ locale, viewport: { width, height: 800 } }, (page, server) =>
        tour(page, server, (screen) =>
          page.screenshot({ path: `${folder}/${locale}-${width}-${screen}.png`, fullPage: true }),
        ),
      )
    }
  }
} else {
  await withPage({ viewport: { width: 1280, height: 720 } }, async (page, server) => {
    await setUp(page, server.found, { sample: true })
    await page.goto(`${server.url}/groups/2/actions`)
    await page.screenshot({ path: 'docs/screenshot.png' })
  })
}
await browser.close()
