import { randomUUID } from 'node:crypto'
import { LRUCache } from 'lru-cache'
import type { Visit } from './visit.js'

// Markup that is slow to draw and seldom changes. Neither cache can go stale, because a change makes a new key.

const byAccess = new LRUCache<string, Buffer>({ maxSize: 12_000_000, sizeCalculation: (bytes) => bytes.length + 200 })
const bySource = new WeakMap<object, Map<string, string>>()
const MARK = `<!--${randomUUID()}-->`

/** One page's parts that depend only on the person's access. They stay bytes, which spares copying a long menu twice. */
export class AccessParts {
  readonly #parts: Buffer[] = []

  constructor(readonly visit: Visit) {}

  /** Gives a mark that `assemble` replaces. */
  draw(name: string, draw: () => string): string {
    const { usableAccess, language, isOnOtherHost } = this.visit
    if (!usableAccess || isOnOtherHost) return draw()
    const key = `${usableAccess.serial} ${language} ${name}`
    let bytes = byAccess.get(key)
    if (!bytes) {
      // Not Buffer.from, whose small buffers would each keep a shared pool alive.
      bytes = Buffer.from(new TextEncoder().encode(draw()).buffer)
      byAccess.set(key, bytes)
    }
    return `${MARK}${this.#parts.push(bytes) - 1}${MARK}`
  }

  assemble(html: string): Buffer {
    return Buffer.concat(
      html.split(MARK).map((text, index) => (index % 2 && this.#parts[Number(text)]) || Buffer.from(text)),
    )
  }
}

/** For what depends only on a remembered value, which is replaced and never altered. `variant` has few values. */
export function drawForSource(source: object, variant: string, draw: () => string): string {
  const drawn = bySource.get(source) ?? new Map<string, string>()
  const known = drawn.get(variant)
  if (known !== undefined) return known
  // Copied, so that one flat string is kept and not the many that it was joined from.
  const html = Buffer.from(draw()).toString()
  bySource.set(source, drawn.set(variant, html))
  return html
}
