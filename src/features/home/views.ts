import type { ResultOf } from '../../web/views.js'
import { optional, required, resultOf, view } from '../../web/views.js'
import type { recentEvents } from '../audit/queries.js'
import { whatNeedsAttention } from './attention.js'
import type { overview } from './overview.js'
import { someAdministrators } from './overview.js'

export const homeViews = {
  home: view('home/home', {
    isHome: required<true>(),
    counts: optional<ResultOf<typeof overview>>(),
    concerns: resultOf(whatNeedsAttention),
    events: optional<ResultOf<typeof recentEvents>>(),
    contacts: resultOf(someAdministrators),
    mayAsk: required<boolean>(),
  }),
}
