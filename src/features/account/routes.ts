import { z } from 'zod'
import { languages } from '../../common/built-ins.js'
import { parse, text } from '../../common/input.js'
import { ownAddress } from '../../web/address.js'
import { clearTwins, setCookie, YEAR_SECONDS } from '../../web/cookies.js'
import { render } from '../../web/render.js'
import type { Screens } from '../../web/screens.js'
import { usesDirectory } from '../ldap/directory.js'
import { whyNotLinkOwn } from '../ldap/own-link-routes.js'
import { providerName } from '../oidc/provider.js'
import { mayAsk, ownRequests } from '../requests/queries.js'
import { endOwnSignIn, listSignIns } from '../sessions/sessions.js'
import { signIn } from '../sign-in/issue.js'
import { nextUrl } from '../sign-in/return-url.js'
import { changeOwnPassword, setOwnLanguage } from './account.js'
import { accountViews } from './views.js'

export function accountScreens({ page, post, form }: Screens): void {
  page('/account', 'signed-in', async (ctx) =>
    render(ctx, accountViews.account, {
      title: ctx.t('account.title'),
      signIns: await listSignIns(ctx.read, ctx.query.page, ctx.me.id),
      signInId: ctx.signInId,
      usesDirectory: usesDirectory(ctx.me),
      mayLinkDirectory: !(await whyNotLinkOwn(ctx)),
      provider: await providerName(ctx),
      requests: await ownRequests(ctx.read, ctx.me.id),
      mayAsk: await mayAsk(ctx.read, ctx.me),
    }),
  )

  form(
    '/account/password',
    'signed-in',
    async (ctx) => {
      const { t } = ctx
      const crumbs: [string, string][] = ctx.obligation ? [] : [[t('account.title'), ctx.url('/account')]]
      return render(ctx, accountViews.password, {
        title: t('password.change'),
        crumbs,
        usesDirectory: usesDirectory(ctx.me),
        next: await nextUrl(ctx),
      })
    },
    async (ctx) => {
      // Changing the password ended every sign-in, so this browser gets a new one.
      const proof = await changeOwnPassword(ctx)
      const carried = { method: ctx.signInMethod ?? 'password', isComplete: true }
      return signIn(ctx, { ...proof, ...carried }, await nextUrl(ctx), ctx.t('password.changed'))
    },
  )

  post('/account/signout', 'signed-in', async (ctx) => {
    await endOwnSignIn(ctx.author, parse(z.object({ signin: text(100) }), ctx.body).signin)
    return ctx.done(ctx.url('/account'), ctx.t('sessions.ended'))
  })

  post('/language', 'public', async (ctx) => {
    const { language } = parse(z.object({ language: z.enum(languages) }), ctx.body)
    if (ctx.access) await setOwnLanguage(ctx.author, language)
    clearTwins(ctx, 'language', ownAddress(ctx).host)
    setCookie(ctx, 'language', language, { maxAge: YEAR_SECONDS })
    return ctx.done(await nextUrl(ctx))
  })
}
