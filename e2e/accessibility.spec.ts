import AxeBuilder from '@axe-core/playwright'
import { expect } from '@playwright/test'
import { test } from './fixtures.js'
import { tour } from './tour.js'

for (const [name, options] of [
  ['light, English, desktop', { colorScheme: 'light' }],
  ['dark, Chinese, phone', { colorScheme: 'dark', locale: 'zh-CN', viewport: { width: 375, height: 700 } }],
]) {
  test.describe(name, () => {
    test.use(options)

    test('no screen breaks WCAG AA or is wider than the window', async ({ page, server }) => {
      await tour(page, server, async (screen) => {
        const tags = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa']
        const { violations } = await new AxeBuilder({ page }).setLegacyMode().withTags(tags).analyze()
        expect
          .soft(
            violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
            screen,
          )
          .toEqual([])
        expect
          .soft(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth), screen)
          .toBeLessThanOrEqual(0)
        await expect.soft(page.locator('h1'), screen).not.toHaveText(/Not available|暂时不可用/)
      })
    })
  })
}
