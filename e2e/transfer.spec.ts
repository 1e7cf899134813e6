import { text } from 'node:stream/consumers'
import { expect } from '@playwright/test'
import iconv from 'iconv-lite'
import { test } from './fixtures.js'
import { PASSWORD, setUp, submit, upload } from './server.js'

test.use({ prefix: '/back/office', javaScriptEnabled: false })

async function download(page, control) {
  const started = page.waitForEvent('download')
  await control.click()
  return text(await (await started).createReadStream())
}

test('a GBK list of staff is previewed, imported and exported, and its people get in', async ({ page, server }) => {
  await setUp(page, server.found, { sample: true })
  await upload(page, server, iconv.encode('用户名;姓名;角色\r\n007;周雨;Warehouse crew\r\n', 'gbk'))
  await expect(page.getByText('1 person gains access')).toBeVisible()
  await page.getByRole('button', { name: 'Confirm' }).click()
  const links = await download(page, page.getByRole('button', { name: 'Download one-time links' }))

  await page.goto(`${server.url}/staff?q=zhouyu`)
  expect(await download(page, page.getByRole('link', { name: 'Export CSV' }))).toMatch(
    /ending\r\n007,周雨,.*Warehouse crew,\r\n$/,
  )

  await page.context().clearCookies()
  await page.goto(/http\S+/.exec(links)[0])
  await submit(page, { password: PASSWORD, confirm: PASSWORD })
  await expect(page.locator('#menu')).toContainText('Shipments')
})
