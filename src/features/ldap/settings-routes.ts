import { enforce, Refusal } from '../../common/errors.js'
import { whyStale } from '../../common/form-fields.js'
import { seal, unseal } from '../../common/sealing.js'
import type { Settings } from '../../common/settings.js'
import { readSettings } from '../../db/settings.js'
import type { RequestContext } from '../../web/context.js'
import { render } from '../../web/render.js'
import type { Screens } from '../../web/screens.js'
import type { ResultOf } from '../../web/views.js'
import { directoryCrumbs, EDIT } from '../directory/page.js'
import { settingsForm } from '../settings/form.js'
import { openSetting } from '../settings/secrets.js'
import { whyNotChangeSettings } from '../settings/settings.js'
import { checkDirectory } from './check.js'
import { directoryOf, securityOf, whyNotUseFilter } from './directory.js'
import { ldapViews } from './views.js'

const PASSWORD = 'ldap.bindPassword'
const ldapForm = settingsForm('ldap')

export function settingsScreens({ form }: Screens): void {
  form('/directory/ldap', EDIT, (ctx) => show(ctx), submit)
}

interface Tested {
  typed: Partial<Settings>
  result: ResultOf<typeof checkDirectory>
  /** The password that was typed, sealed, so that saving after a test does not ask for it again. */
  carried?: string
}

async function show(ctx: RequestContext, tested?: Tested) {
  enforce(whyNotChangeSettings(ctx.me))
  const { saved, initial } = await ldapForm.shown(ctx)
  return render(ctx, ldapViews.settings, {
    title: ctx.t('ldap.title'),
    crumbs: directoryCrumbs(ctx),
    saved,
    initial: { ...initial, ...tested?.typed },
    tested: tested?.result,
    carried: tested ? tested.carried : stillCarried(ctx),
  })
}

/** A mistake in another field does not cost the password that was tested. */
function stillCarried({ body, refusal }: RequestContext): string | undefined {
  const isKept = refusal?.problems.every(({ field }) => field !== PASSWORD) && !body[PASSWORD]
  return isKept && typeof body.carried === 'string' ? body.carried : undefined
}

/** Where a password would go, and whether in clear. */
const destinationOf = (settings: Settings) => `${settings['ldap.url']} ${securityOf(settings) === 'plain'}`

async function submit(ctx: RequestContext) {
  const { site, body } = ctx
  enforce(whyNotChangeSettings(ctx.me))
  const current = await readSettings(ctx.read)
  enforce(whyStale(ldapForm.fieldsOf(current), body.version))
  const { [PASSWORD]: given, ...typed } = ldapForm.read(body)
  const next = { ...current, ...typed }
  const purpose = `tested password ${ctx.signInId} ${destinationOf(next)}`
  const password = given ?? (typeof body.carried === 'string' ? unseal(site.secret, purpose, body.carried) : undefined)
  const isTest = body.test !== undefined
  if (isTest || next['ldap.url']) await requireUsable(current, next, password)
  enforce(await whyNotUseFilter(next))

  if (!isTest) {
    await ldapForm.save(ctx, password === undefined ? typed : { ...typed, [PASSWORD]: password }, (saving) =>
      enforce(destinationOf(saving) === destinationOf(next) ? undefined : { code: 'stale' }),
    )
    return ctx.done(ctx.url('/directory'), ctx.t('settings.saved'))
  }
  const result = await checkDirectory(directoryOf(next, password ?? (await openSetting(site, current, PASSWORD))))
  return show(ctx, { typed, result, carried: password && seal(site.secret, purpose, password) })
}

/** `password` is absent if the stored one is to stay. */
async function requireUsable(current: Settings, next: Settings, password?: string): Promise<void> {
  for (const field of ['ldap.url', 'ldap.baseDn'] as const)
    enforce(next[field] ? undefined : { code: 'required', field })
  // Or whoever may edit this page could have the password sent to a server of their own.
  if (password === undefined && current[PASSWORD] && destinationOf(next) !== destinationOf(current))
    throw new Refusal({ code: 'ldapRetype', field: PASSWORD })
  if (next['ldap.bindDn'] && !(password ?? current[PASSWORD])) throw new Refusal({ code: 'required', field: PASSWORD })
}
