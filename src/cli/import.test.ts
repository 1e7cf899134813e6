import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { startApp } from '../test-support/app.js'
import { run } from '../test-support/command.js'
import { tempFolder } from '../test-support/databases.js'

test('import prints its reading, and names the flags that answer its questions', async () => {
  const site = await startApp()
  const file = join(tempFolder(), 'hr.csv')
  writeFileSync(file, 'Badge;Birthday;Role;HR status\nb7;02/03/1980;Super administrators;A\n')
  const menugate = (...flags) => run(site.url, ['import', file, ...flags])

  const asked = await menugate('--map', 'Badge=name')
  expect(asked.status).toBe(1)
  expect(asked.output).toContain("--map 'HR status=ignore'")
  expect(asked.output).toContain('--dates dmy or --dates mdy')
  expect((await menugate('--map', 'Badge=nickname')).status).toBe(2)

  const answers = ['--map', 'Badge=name', '--map', 'HR status=ignore', '--dates', 'mdy', '--table', 'hr.csv=staff']
  const { output } = await menugate(...answers, '--encoding', 'utf8')
  expect(output).toContain('hr.csv: read as staff, utf-8, month first\n  Badge → name ("b7")\n')
  expect(output).toContain('NEW SUPER ADMINISTRATOR: b7')
  expect(site.one('SELECT name FROM master')).toBe('b7')
})
