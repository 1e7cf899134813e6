import { optional, required, resultOf, view } from '../../web/views.js'
import { ownRequests } from '../requests/queries.js'
import { listSignIns } from '../sessions/sessions.js'

export const accountViews = {
  account: view('account/account', {
    signIns: resultOf(listSignIns),
    signInId: optional<string>(),
    provider: optional<string>(),
    usesDirectory: required<boolean>(),
    mayLinkDirectory: required<boolean>(),
    requests: resultOf(ownRequests),
    mayAsk: required<boolean>(),
  }),
  password: view('account/password', { usesDirectory: required<boolean>() }),
}
