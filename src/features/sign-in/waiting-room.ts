import { Refusal } from '../../common/errors.js'
import { limits } from '../../common/limits.js'
import type { Database } from '../../db/database.js'

/**
 * Sheds a flood of sign-ins. Those who arrive during a long change, such as an import, are no flood: they pile up only
 * because nothing can be written, so they have more places of their own.
 */
export function waitingRoom() {
  const taken = { waitingSignIns: 0, heldUpSignIns: 0 }
  return async <T>(db: Database, work: () => Promise<T>): Promise<T> => {
    const kind = db.isHeldUp() ? 'heldUpSignIns' : 'waitingSignIns'
    if (taken[kind] >= limits[kind]) throw new Refusal({ code: 'busy' })
    taken[kind]++
    try {
      return await work()
    } finally {
      taken[kind]--
    }
  }
}
