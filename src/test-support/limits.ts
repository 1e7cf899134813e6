import { onTestFinished } from 'vitest'
import { limits } from '../common/limits.js'

/** For this test and this process only, so that it need not sit out a real wait. */
export function changeLimits(changed) {
  const usual = { ...limits }
  Object.assign(limits, changed)
  onTestFinished(() => void Object.assign(limits, usual))
}
