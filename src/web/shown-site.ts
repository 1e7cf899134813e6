import type { Settings } from '../common/settings.js'
import { assetPath } from './assets.js'
import { logoPathOf, productNameOf } from './brand.js'
import type { RequestContext } from './context.js'
import type { Site } from './site.js'

const latest = new WeakMap<Site, { settings: Settings; own: object; elsewhere: object }>()

/** A template's `it.site`. It stays the same object while the settings do, so markup can be kept under it. */
export function shownSite({ site, isOnOtherHost }: RequestContext, settings: Settings): object {
  let known = latest.get(site)
  if (known?.settings !== settings) {
    known = { settings, own: describe(site, settings, ''), elsewhere: describe(site, settings, site.origin ?? '') }
    latest.set(site, known)
  }
  return isOnOtherHost ? known.elsewhere : known.own
}

function describe(site: Site, settings: Settings, origin: string) {
  const base = origin + site.base
  return {
    base,
    asset: (name: string) => base + assetPath(name),
    productName: productNameOf(site, settings),
    logoUrl: origin + logoPathOf(site, settings),
    passwordMin: settings['password.minLength'],
  }
}
