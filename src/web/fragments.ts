import { randomUUID } from 'node:crypto'
import { LRUCache } from 'lru-cache'
import type { RequestContext } from './context.js'

// Markup that is slow to draw and seldom changes. Neither cache can go stale, because a change makes a new key.

export type Piece = Uint8Array | string

// Room for the menus and home pages of about 2,000 people with 60 items each.
const byAccess = new LRUCache<string, Uint8Array>({
  maxSize: 28_000_000,
  sizeCalculation: (bytes) => bytes.length + 200,
})
const bySource = new WeakMap<object, Map<string, Uint8Array>>()
// Not Buffer.from, whose small buffers would each keep a shared pool alive.
const encoder = new TextEncoder()
// It starts with a rare character, which makes it quick to find.
const MARK = `\u0001${randomUUID()}`

/** The kept parts of one page. They stay bytes, because joining and encoding long strings is most of a page's cost. */
export class Fragments {
  readonly #lists: Piece[][] = []

  constructor(readonly ctx: RequestContext) {}

  /** For what depends only on the person's access. */
  ofAccess(name: string, draw: () => string): string {
    const { usableAccess, language, isOnOtherHost } = this.ctx
    if (!usableAccess || isOnOtherHost) return draw()
    return this.put([keep(byAccess, `${usableAccess.serial} ${language} ${name}`, draw)])
  }

  /** For what depends only on a remembered value, which is replaced and never altered. `variant` has few values. */
  ofSource(source: object, variant: string, draw: () => string): Uint8Array {
    let variants = bySource.get(source)
    if (!variants) {
      variants = new Map()
      bySource.set(source, variants)
    }
    return keep(variants, variant, draw)
  }

  /** Gives a mark that `piecesOf` replaces by these. */
  put(list: Piece[]): string {
    return `${MARK}${this.#lists.push(list) - 1}${MARK}`
  }

  /** The page in order, with what was `put` in place of the marks. */
  piecesOf(html: string): Piece[] {
    const pieces: Piece[] = []
    for (const [index, text] of html.split(MARK).entries())
      for (const piece of (index % 2 && this.#lists[Number(text)]) || [text]) pieces.push(piece)
    return pieces
  }
}

export const join = (pieces: Piece[]) =>
  Buffer.concat(pieces.map((piece) => (typeof piece === 'string' ? Buffer.from(piece) : piece)))

interface Cache {
  get(key: string): Uint8Array | undefined
  set(key: string, bytes: Uint8Array): unknown
}

function keep(cache: Cache, key: string, draw: () => string): Uint8Array {
  const known = cache.get(key)
  if (known) return known
  const bytes = encoder.encode(draw())
  cache.set(key, bytes)
  return bytes
}
