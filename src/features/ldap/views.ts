import type { Effects } from '../../changes/effects.js'
import type { Problem } from '../../common/errors.js'
import { optional, type ResultOf, required, resultOf, view } from '../../web/views.js'
import { companyProofOf } from '../oidc/proof.js'
import type { checkDirectory } from './check.js'
import type { Preview } from './links.js'
import type { Notes } from './plan.js'
import type { Outcome } from './runs.js'

export const ldapViews = {
  settings: view('ldap/settings', { tested: optional<ResultOf<typeof checkDirectory>>(), carried: optional<string>() }),
  preview: view('ldap/preview', {
    problem: optional<Problem>(),
    mayLink: required<boolean>(),
    preview: optional<{
      outcome: Outcome
      notes: Notes
      changes: { name: string; count: number; names: string[] }[]
      effects: Effects
      digest: string
    }>(),
  }),
  matches: view('ldap/matches', {
    /** For everybody, the field to match by. For one person, the name to look for. */
    by: optional<string>(),
    typed: optional<string>(),
    preview: required<{ result?: Preview; problem?: Problem }>(),
  }),
  ownLink: view('ldap/own-link', { companyProof: resultOf(companyProofOf) }),
}
