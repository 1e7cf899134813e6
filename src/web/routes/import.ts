import { z } from 'zod'
import { found, Refusal } from '../../domain/errors.js'
import { limits } from '../../domain/limits.js'
import { checkbox, id, parse } from '../../operations/input.js'
import { describeDifference } from '../../operations/transfer/describe.js'
import { templateListing } from '../../operations/transfer/export.js'
import { type Fault, ImportRefusal } from '../../operations/transfer/faults.js'
import { type ImportRequest, newStaffOf, previewImport, runImport } from '../../operations/transfer/import.js'
import { linkListing } from '../../operations/transfer/links.js'
import { tableNames } from '../../operations/transfer/tables.js'
import { encodings } from '../../sheets/sheet.js'
import { sendCsv, sendWorkbook } from '../downloads.js'
import { render } from '../render.js'
import type { Screens } from '../screens.js'
import { packUploads, unpackUploads, uploadsSchema } from '../uploads.js'
import type { Visit } from '../visit.js'

const IMPORT = 'menugate.data.import'
const FAULTS_SHOWN = 1000
const DIFFERENCES_SHOWN = 100

const importForm = z.object({
  files: uploadsSchema,
  prune: checkbox,
  encoding: z.preprocess((value) => value || undefined, z.enum(encodings).optional()),
})
const confirmForm = importForm.extend({ packed: z.string(), digest: z.string() })

export function importScreens({ page, post, upload }: Screens): void {
  page('/import', IMPORT, showForm)

  // The confirmation carries the files again, in base64.
  upload(
    '/import',
    IMPORT,
    limits.importBytes * 1.5,
    async (visit) => {
      if ('digest' in visit.body) return confirm(visit)
      const { files: uploads, ...options } = parse(importForm, visit.body)
      return showPreview(visit, { uploads, ...options })
    },
    showForm,
  )

  page('/import/template', IMPORT, async (visit) => {
    const { table } = visit.query
    if (table) return sendCsv(visit, templateListing(found(tableNames.find((name) => name === table))))
    return sendWorkbook(visit, 'template', () => tableNames.map(templateListing))
  })

  post('/staff/links', 'menugate.staff.edit', async (visit) => {
    const ids = parse(z.object({ first: id, last: id }), visit.body)
    return sendCsv(
      visit,
      await linkListing(visit.context, ids, (token) => visit.absoluteUrl(`/password?token=${token}`)),
    )
  })
}

function showForm(visit: Visit, faults: Fault[] = []) {
  return render(visit, 'transfer/import', {
    title: visit.t('import.title'),
    tables: tableNames,
    encodings,
    faults: faults.slice(0, FAULTS_SHOWN),
    faultCount: faults.length,
  })
}

async function showPreview(visit: Visit, request: ImportRequest) {
  try {
    const plan = await previewImport(visit.context, request)
    return await render(visit, 'transfer/preview', {
      title: visit.t('import.preview'),
      crumbs: [[visit.t('import.title'), visit.url('/import')]],
      plan,
      details: (table: (typeof tableNames)[number]) =>
        plan.differences[table]
          .toSorted((a, b) => b.kind.localeCompare(a.kind))
          .slice(0, DIFFERENCES_SHOWN)
          .map((difference) => describeDifference(table, difference)),
      request,
      packed: await packUploads(request.uploads),
    })
  } catch (error) {
    if (!(error instanceof ImportRefusal)) throw error
    if (!visit.refusal) visit.reply.code(error.status)
    visit.refusal ??= new Refusal({ code: 'importFaults', detail: error.faults.length })
    return showForm(visit, error.faults)
  }
}

async function confirm(visit: Visit) {
  const { packed, digest, prune, encoding } = parse(confirmForm, visit.body)
  const request = { uploads: await unpackUploads(packed), prune, encoding }
  try {
    const added = newStaffOf(await runImport(visit.context, request, { digest }))
    const query = added ? `?first=${added.first}&last=${added.last}&count=${added.count}` : ''
    return visit.done(visit.url(`/import${query}`), visit.t('import.done'))
  } catch (error) {
    if (!(error instanceof Refusal) || error.problems[0].code !== 'dataMoved') throw error
    visit.refusal = error
    visit.reply.code(error.status)
    return showPreview(visit, request)
  }
}
