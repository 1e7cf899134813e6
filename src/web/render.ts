import type { FastifyReply } from 'fastify'
import { versionOf } from '../common/form-fields.js'
import { listOf } from '../common/input.js'
import { describeProblem } from '../common/language.js'
import type { Settings } from '../common/settings.js'
import { encodePage } from './compression.js'
import type { RequestContext } from './context.js'
import { createCsrfToken } from './csrf.js'
import type { Task } from './feature.js'
import { takeFlash } from './flash.js'
import { Fragments } from './fragments.js'
import { isPageFramed, saysFramed } from './framing.js'
import { currentItem } from './menu.js'
import { shownSite } from './shown-site.js'
import { viewHelpers } from './view-helpers.js'
import type { PageData, View } from './views.js'
import { framedView } from './views.js'

declare module 'fastify' {
  interface FastifyReply {
    menugateViewAsync(view: string, data: object): Promise<string>
  }
}

interface Framing {
  /** The one source that the page may show in a frame. */
  frameSource?: string
  /** The page is for a frame. It then has no menu and none of our forms, and only then may it be framed. */
  isInside?: boolean
}

// No upgrade-insecure-requests, which breaks a plain-HTTP LAN.
function policyOf({ isOnOtherHost, site }: RequestContext, next: unknown, { frameSource, isInside }: Framing): string {
  const own = (isOnOtherHost && site.origin) || "'self'"
  // Browsers apply form-action to the redirects after a form too, and a gated system may redirect anywhere.
  const forms = typeof next === 'string' && !next.startsWith('/') ? '' : " form-action 'self';"
  const frames = frameSource ? ` frame-src ${frameSource}; connect-src 'self';` : ''
  // A gated system may have frames of its own.
  const ancestors = isInside ? [...new Set([own, "'self'"])].join(' ') : "'none'"
  return `default-src 'none'; script-src ${own}; style-src ${own}; img-src ${own};${frames}${forms} base-uri 'none'; frame-ancestors ${ancestors}`
}

export async function render<Data>(
  ctx: RequestContext,
  view: View<Data>,
  data: PageData & NoInfer<Data>,
  framing: Framing = {},
): Promise<FastifyReply> {
  const { request, reply, t } = ctx
  const isHostPage = view.name === framedView.name
  const isInside = framing.isInside ?? (isHostPage && isPageFramed(ctx))
  const settings = await shownSettings(ctx)
  const fragments = new Fragments(ctx)
  // A gated system's scripts can read a page that is shown under its address, so that page gets no secret.
  const hasForms = !ctx.isOnOtherHost && !isInside
  const flash = hasForms ? await takeFlash(ctx) : undefined
  const page = {
    t,
    fragments,
    ui: viewHelpers(ctx),
    form: formState(ctx, data),
    site: shownSite(ctx, settings),
    me: ctx.access,
    obligation: ctx.obligation,
    language: ctx.language,
    query: ctx.query,
    here: request.url,
    isInside,
    mayBeInside: isInside || (isHostPage && saysFramed(ctx) === undefined),
    tasks: isInside ? [] : await tasksOf(ctx),
    menuExtras: isInside ? {} : menuExtrasOf(ctx),
    flash,
    csrf: hasForms ? createCsrfToken(ctx) : undefined,
  }
  // Not a spread, which gives every page's data a shape of its own and slows the templates.
  const wrapped = Object.assign(page, data, { current: data.current ?? currentItem(ctx) })
  const html = await reply.menugateViewAsync(`${view.name}.eta`, { wrapped })
  // Here and not in a hook, because the guard's refusals come before our scope's hooks. A host's page keeps its own.
  if (!isHostPage) reply.header('content-security-policy', policyOf(ctx, data.next, framing))
  if (!isHostPage && isInside) reply.removeHeader('x-frame-options')
  const body = encodePage(ctx, fragments.piecesOf(html), Boolean(flash?.link) || isPersonal(ctx))
  return reply.header('cache-control', 'no-store').type('text/html; charset=utf-8').send(body)
}

/** Signing in and one's own account, where a page may show the same secret each time that it is loaded. */
const isPersonal = ({ usableAccess, request, site }: RequestContext) =>
  !usableAccess || Boolean(request.routeOptions.url?.startsWith(`${site.base}/account`))

/** A page that reports a failing database must not wait for it again. */
async function shownSettings(ctx: RequestContext): Promise<Settings> {
  const { lastKnown } = ctx.site.settingsOf
  return ctx.reply.statusCode >= 500 ? lastKnown() : ctx.settings().catch(lastKnown)
}

/** Without those that fail, because the database may be what this page reports. */
async function tasksOf(ctx: RequestContext): Promise<Task[]> {
  const tasks: Task[] = []
  for (const { task } of ctx.access ? ctx.site.features : []) {
    const due = task && (await task(ctx).catch(() => undefined))
    if (due) tasks.push(due)
  }
  return tasks
}

function menuExtrasOf(ctx: RequestContext): object {
  const extras = {}
  for (const { menuExtras } of ctx.usableAccess ? ctx.site.features : [])
    if (menuExtras) Object.assign(extras, menuExtras(ctx))
  return extras
}

function formState({ refusal, body, t }: RequestContext, { saved, initial }: PageData) {
  const typed = refusal ? body : {}
  const isStale = refusal?.problems[0].code === 'stale'
  const shown: Record<string, unknown> = Object.assign({}, saved, initial)
  return {
    isReturned: refusal !== undefined,
    values: refusal ? { ...shown, ...typed } : shown,
    ticks: (name: string) => new Set(listOf((refusal ? body : shown)[name]).map(String)),
    errors: (refusal?.problems ?? []).map((problem) => ({ field: problem.field, text: describeProblem(t, problem) })),
    // Only an author who has now been shown the other change gets the new version.
    version: (isStale ? undefined : typed.version) ?? (saved && versionOf(saved)),
    theirs: Object.keys(isStale ? (saved ?? {}) : {})
      .filter((name) => name in typed && String(shown[name] ?? '') !== typed[name])
      .map((name) => [name, shown[name]]),
  }
}
