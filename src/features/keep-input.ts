import { Refusal } from '../common/errors.js'
import { isScript } from '../web/client.js'
import type { Screens } from '../web/screens.js'

type Handler = Parameters<Screens['page']>[2]

/** For forms that can ask for what the rules forbid: they come back as typed, as they do after invalid input. */
export const keepingInput = ({ post, form, upload, ...others }: Screens): Screens => ({
  ...others,
  post: (path, guard, save, show) => post(path, guard, orShow(save, show), show),
  form: (path, guard, show, save) => form(path, guard, show, orShow(save, show)),
  upload: (path, guard, bodyLimit, save, show) => upload(path, guard, bodyLimit, orShow(save, show), show),
})

function orShow(save: Handler, show?: Handler): Handler {
  return async (ctx) => {
    try {
      return await save(ctx)
    } catch (error) {
      if (!show || !(error instanceof Refusal) || error.status !== 403 || isScript(ctx.request)) throw error
      ctx.refusal = error
      ctx.reply.code(403)
      return show(ctx)
    }
  }
}
