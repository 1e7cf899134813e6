import type { Author } from '../../changes/actor.js'
import { resolveActor } from '../../changes/actor.js'
import type { Progress } from '../../changes/apply.js'
import { applyPlan } from '../../changes/apply.js'
import { digestOf } from '../../changes/effects.js'
import { added, rowOf } from '../../changes/subject.js'
import { write } from '../../changes/write.js'
import { found, Refusal } from '../../common/errors.js'
import type { Upload } from '../../sheets/sheet.js'
import { ImportRefusal } from './faults.js'
import type { ImportPlan } from './plan.js'
import { planImport } from './plan.js'
import type { Choices } from './reading.js'
import { readSources } from './sources.js'

export interface ImportRequest extends Choices {
  uploads: Upload[]
  prune?: boolean
}

export interface Preview extends ImportPlan {
  digest: string
}

export interface Imported extends ImportPlan {
  /** The ids of the people who were added, which are consecutive. */
  newStaff?: { first: number; last: number; count: number }
}

export async function previewImport({ db, actor, timeZone }: Author, request: ImportRequest): Promise<Preview> {
  const reading = await readSources(request.uploads, request)
  const options = { prune: request.prune, timeZone }
  return db.snapshot(async (client) => {
    const planned = await planImport(client, await resolveActor(client, actor), reading, options)
    return { ...planned, digest: await digestOf(planned.plan, planned.access) }
  })
}

/** With the digest of a preview, it applies only what that preview showed. */
export async function runImport(
  author: Author,
  request: ImportRequest,
  { digest, progress }: { digest?: string; progress?: Progress } = {},
): Promise<Imported> {
  const { uploads, prune } = request
  const reading = await readSources(uploads, request)
  return write(author, 'menugate.data.import', async ({ tx, actor, log }) => {
    const planned = await planImport(tx, actor, reading, { prune, timeZone: author.timeZone }).catch((error) => {
      throw digest !== undefined && error instanceof ImportRefusal ? new Refusal({ code: 'dataMoved' }) : error
    })
    if (digest !== undefined && digest !== (await digestOf(planned.plan, planned.access)))
      throw new Refusal({ code: 'dataMoved' })
    if (planned.isEmpty) return planned

    const { idOf } = await applyPlan(planned.plan, log, progress)
    const total = (kind: 'added' | 'changed' | 'removed') => planned.counts.reduce((sum, count) => sum + count[kind], 0)
    const files = uploads.map(({ name }) => name)
    log.record({
      kind: 'import.applied',
      after: { files, added: total('added'), changed: total('changed'), removed: total('removed') },
    })
    const ids = added(planned.plan.steps.masters).map((step) => idOf('masters', rowOf(step).id))
    return { ...planned, newStaff: ids[0] ? { first: ids[0], last: found(ids.at(-1)), count: ids.length } : undefined }
  })
}
