import type { Access } from '../../access/resolver.js'
import { seesMemberships } from '../../access/visibility.js'
import type { RequestContext } from '../../web/context.js'
import { render } from '../../web/render.js'
import type { Screens } from '../../web/screens.js'
import { directoryCrumbs, EDIT, LINKING } from '../directory/page.js'
import { isConfigured, securityOf } from './directory.js'
import { orProblem } from './failure.js'
import { LDAP, type Notes } from './plan.js'
import { lastApplied, recentRuns } from './runs.js'
import { lastTurn } from './schedule.js'
import { previewSync, runSync } from './sync.js'
import { ldapViews } from './views.js'

const RUNS_SHOWN = 8

export function syncScreens({ form }: Screens): void {
  form('/directory/sync', EDIT, showPreview, async (ctx) => {
    const { author, me, body, t } = ctx
    if (!isConfigured(await ctx.settings())) return ctx.done(ctx.url('/directory'))
    const confirmed = body.digest === undefined ? undefined : { digest: String(body.digest) }
    const { status } = await runSync(ctx.site, { origin: 'button', by: { author, name: me.name }, confirmed })
    if (status === 'held') return ctx.done(ctx.url('/directory/sync'))
    return ctx.done(ctx.url('/directory'), status === 'failed' ? undefined : t(`sync.done.${status}`))
  })
}

/** Rule 8: why somebody was skipped can name their groups. */
const notesFor = (me: Access, notes: Notes): Notes => (seesMemberships(me) ? notes : { ...notes, skipped: [] })

async function showPreview(ctx: RequestContext) {
  const { me } = ctx
  const { result, problem } = await orProblem(previewSync(ctx.site, 'button'))
  const namesPeople = seesMemberships(me)
  return render(ctx, ldapViews.preview, {
    title: ctx.t('sync.preview'),
    crumbs: directoryCrumbs(ctx),
    problem,
    mayLink: LINKING.every(me.can),
    preview: result && {
      outcome: result.outcome,
      digest: result.digest,
      notes: notesFor(me, result.notes),
      changes: Object.entries(result.changes)
        .filter(([, names]) => names.length > 0)
        .map(([name, names]) => ({ name, count: names.length, names: namesPeople ? names.toSorted() : [] })),
      effects: { ...result.effects, people: namesPeople ? result.effects.people : [] },
    },
  })
}

/** The card on the Directory page. Nothing, until a directory is set up. */
export async function ldapCard(ctx: RequestContext) {
  const { read, me } = ctx
  const settings = await ctx.settings()
  if (!isConfigured(settings)) return undefined
  const runs = await recentRuns(read, RUNS_SHOWN)
  const [latest] = runs
  return {
    url: settings['ldap.url'],
    isPlain: securityOf(settings) === 'plain',
    minutes: settings['ldap.syncMinutes'],
    checkedAt: (await lastTurn(read))?.startedAt,
    linked: await read.identity.count({ where: LDAP }),
    isFirst: !(await lastApplied(read)),
    mayLink: LINKING.every(me.can),
    notes: latest && latest.status !== 'failed' ? notesFor(me, latest.notes) : undefined,
    runs,
  }
}
