import { z } from 'zod'
import type { Plan } from '../../changes/plan.js'
import { found, Refusal } from '../../common/errors.js'
import { checkbox, id, parse } from '../../common/input.js'
import { limits } from '../../common/limits.js'
import { encodings } from '../../sheets/sheet.js'
import type { RequestContext } from '../../web/context.js'
import { sendCsv, sendWorkbook } from '../../web/downloads.js'
import { logFailure } from '../../web/logging.js'
import { render } from '../../web/render.js'
import type { Screens } from '../../web/screens.js'
import { packUploads, unpackUploads, uploadsSchema } from '../../web/uploads.js'
import { templateListing } from '../export/export.js'
import { whyNotEmailLinks } from '../notices/links.js'
import { describeChange, kindOf, stepsOf } from './describe.js'
import { type Fault, ImportRefusal } from './faults.js'
import { type ImportRequest, previewImport, runImport } from './import.js'
import { countWithoutPassword, emailNewLinks, linkListing } from './links.js'
import { controlsOf, readControls } from './reading-form.js'
import { loadRecall, rememberReadings } from './remembered.js'
import type { TableName } from './tables.js'
import { tableNames } from './tables.js'
import { importViews } from './views.js'

const IMPORT = 'menugate.data.import'
const FAULTS_SHOWN = 1000
const DIFFERENCES_SHOWN = 100

const importForm = z.object({
  files: uploadsSchema,
  prune: checkbox,
  encoding: z.preprocess((value) => value || undefined, z.enum(encodings).optional()),
})
const returningForm = importForm.extend({ packed: z.string(), digest: z.string().optional() })

export function importScreens({ page, post, upload }: Screens): void {
  page('/import', IMPORT, showForm)

  // The confirmation carries the files again, in base64.
  upload(
    '/import',
    IMPORT,
    limits.importBytes * 1.5,
    (ctx) => ('packed' in ctx.body || 'digest' in ctx.body ? takeAnswer(ctx) : takeFiles(ctx)),
    showForm,
  )

  page('/import/template', IMPORT, async (ctx) => {
    const { table } = ctx.query
    if (table) return sendCsv(ctx, templateListing(found(tableNames.find((name) => name === table))))
    return sendWorkbook(ctx, 'template', () => tableNames.map(templateListing))
  })

  post('/staff/links', 'menugate.staff.edit', async (ctx) => {
    const ids = parse(z.object({ first: id, last: id, unaddressed: checkbox }), ctx.body)
    if (ctx.body.mode === 'email') {
      const { emailed, unaddressed } = await emailNewLinks(ctx.author, ids, ctx.site.origin)
      const rest = `/import?first=${ids.first}&last=${ids.last}&count=${unaddressed}&unaddressed=yes`
      return ctx.done(ctx.url(rest), ctx.t('notices.linksEmailed', { count: emailed }))
    }
    return sendCsv(ctx, await linkListing(ctx.author, ids, (token) => ctx.absoluteUrl(`/password?token=${token}`)))
  })
}

async function takeFiles(ctx: RequestContext) {
  const { files: uploads, ...options } = parse(importForm, ctx.body)
  return showPreview(ctx, { uploads, ...options, recall: await loadRecall(ctx.read, ctx.me.id) })
}

async function takeAnswer(ctx: RequestContext) {
  const { packed, digest, prune, encoding } = parse(returningForm, ctx.body)
  const { sheets, isMoved } = readControls(ctx.body)
  const recall = await loadRecall(ctx.read, ctx.me.id)
  const request = { uploads: await unpackUploads(packed), prune, encoding, sheets, recall }
  const isConfirming = digest !== undefined && !('again' in ctx.body)
  if (!isConfirming || isMoved) return showPreview(ctx, request, isConfirming)
  try {
    const { newStaff: added, sheets: read } = await runImport(ctx.author, request, { digest })
    // The import has happened, whether or not this can be kept.
    await rememberReadings(ctx.author, read, request).catch((error) => logFailure(ctx.request.log, error))
    const query = added
      ? `?first=${added.first}&last=${added.last}&count=${await countWithoutPassword(ctx.read, added)}`
      : ''
    return ctx.done(ctx.url(`/import${query}`), ctx.t('import.done'))
  } catch (error) {
    if (!(error instanceof Refusal) || error.problems[0].code !== 'dataMoved') throw error
    ctx.refusal = error
    ctx.reply.code(error.status)
    return showPreview(ctx, request)
  }
}

const listing = (faults: Fault[]) => ({
  tables: tableNames,
  encodings,
  faults: faults.slice(0, FAULTS_SHOWN),
  faultCount: faults.length,
})

async function showForm(ctx: RequestContext, faults: Fault[] = []) {
  const mayEmail = !whyNotEmailLinks(await ctx.settings(), ctx.site.origin)
  return render(ctx, importViews.import, { title: ctx.t('import.title'), mayEmail, ...listing(faults) })
}

async function showPreview(ctx: RequestContext, request: ImportRequest, isMoved = false) {
  const { t } = ctx
  const outcome = await previewImport(ctx.author, request).catch((error) => {
    if (error instanceof ImportRefusal) return error
    throw error
  })
  const [plan, refusal] = outcome instanceof ImportRefusal ? [undefined, outcome] : [outcome, undefined]
  // A question stands beside its control, and is no fault of the file.
  const questions = new Set(outcome.sheets.flatMap((sheet) => sheet.questions))
  const faults = refusal?.faults.filter((fault) => !questions.has(fault)) ?? []
  if (refusal && !ctx.refusal) ctx.reply.code(refusal.status)
  if (faults.length > 0) ctx.refusal ??= new Refusal({ code: 'importFaults', detail: faults.length })
  if (outcome.sheets.length === 0 || refusal?.status === 403) return showForm(ctx, refusal?.faults)

  return render(ctx, importViews.preview, {
    title: t(questions.size > 0 ? 'reading.unclear' : 'import.preview'),
    crumbs: [[t('import.title'), ctx.url('/import')]],
    ...listing(faults),
    reading: controlsOf(outcome.sheets, request.sheets),
    plan,
    details: (table) => (plan ? firstChanges(plan.plan, table) : []),
    request,
    packed: await packUploads(request.uploads),
    isMoved,
  })
}

/** Removals first, since they are what a preview is read for. */
function firstChanges(plan: Plan, table: TableName) {
  return ['removed', 'changed', 'added']
    .flatMap((kind) =>
      stepsOf(plan, table)
        .filter((step) => kindOf(step) === kind)
        .slice(0, DIFFERENCES_SHOWN),
    )
    .slice(0, DIFFERENCES_SHOWN)
    .map((step) => describeChange(plan, table, step))
}
