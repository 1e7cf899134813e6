import { text } from 'node:stream/consumers'
import { decodeHTML } from 'entities'
import { operator } from '../changes/actor.js'
import { tableListing } from '../features/export/export.js'
import { runImport } from '../features/import/import.js'
import { tableNames } from '../features/import/tables.js'
import { csvOf } from '../sheets/write.js'
import { hidden } from './app.js'

export const uploadsOf = (files) =>
  Object.entries(files).map(([name, content]) => ({ name, bytes: Buffer.from(content) }))

export const importFiles = ({ db }, files, options = {}) =>
  runImport({ db, actor: operator }, { uploads: uploadsOf(files), ...options })

/** Each fault as "file:row:column code". */
export async function faultsOf(site, files, options = {}) {
  const error = await importFiles(site, files, options).then(
    () => ({ faults: [] }),
    (refusal) => refusal,
  )
  if (!error.faults) throw error
  return error.faults.map(({ file, row, column, code }) =>
    `${[file, row, column].filter(Boolean).join(':')} ${code}`.trim(),
  )
}

export const exportFile = ({ db }, table) => text(csvOf(tableListing(db.read, table)))

export async function exportFiles(site) {
  const files = {}
  for (const table of tableNames) files[`${table}.csv`] = await exportFile(site, table)
  return files
}

async function postMultipart(client, fields, files = {}) {
  const form = new FormData()
  for (const [name, value] of Object.entries({ _csrf: await client.token(), ...fields })) form.append(name, value)
  for (const [name, content] of Object.entries(files)) form.append('files', new Blob([content]), name)
  const encoded = new Response(form)
  const headers = { 'content-type': encoded.headers.get('content-type') }
  return client.send({ method: 'POST', url: '/import', headers, body: Buffer.from(await encoded.arrayBuffer()) })
}

export const preview = (client, files, fields = {}) => postMultipart(client, fields, files)

export const confirm = (client, page, fields = {}) =>
  postMultipart(client, {
    ...(hidden(page, 'digest') && { digest: hidden(page, 'digest') }),
    packed: hidden(page, 'packed'),
    reading: decodeHTML(hidden(page, 'reading')),
    ...fields,
  })
