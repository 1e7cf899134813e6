import { readFileSync } from 'node:fs'
import { DEFAULT_ICON, iconFile, isIcon } from '../common/icons.js'

const icons = new Map<string, string>()

/** Its size and stroke are left to the stylesheet, because a page has dozens. */
export function icon(name: string): string {
  const svg =
    icons.get(name) ??
    readFileSync(iconFile(name), 'utf8')
      .replace(/<svg[^>]*>/, '<svg viewBox="0 0 24 24" class="icon" aria-hidden="true">')
      .replace(/<path stroke="none"[^>]*>/g, '')
      .replace(/\s+/g, ' ')
      .replace(/ (?=<|\/>|$)/g, '')
  icons.set(name, svg)
  return svg
}

export const columnIcon = (name: string) => icon(isIcon(name) ? name : DEFAULT_ICON)
