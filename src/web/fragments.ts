import { randomUUID } from 'node:crypto'
import { LRUCache } from 'lru-cache'
import type { RequestContext } from './context.js'
import { escapeText } from './engine.js'

// Markup that is slow to draw and seldom changes. No cache here can go stale, because a change makes a new key.

export type Piece = Uint8Array | string
type Values = Record<string, string | boolean | undefined>

// Room for the menus and home pages of about 2,000 people with 60 items each.
const byAccess = new LRUCache<string, Uint8Array>({
  maxSize: 28_000_000,
  sizeCalculation: (bytes) => bytes.length + 200,
})
const bySource = new WeakMap<object, Map<string, Uint8Array>>()
/** Bytes, with the name of a value between each two. */
const stencils = new WeakMap<object, Map<string, Piece[]>>()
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
    return keep(variantsOf(bySource, source), variant, draw)
  }

  /**
   * For what is the same for everybody but for a few texts, which `draw` may only print. It is drawn once for each
   * language and each way in which the values are true or false.
   */
  stencil(source: object, name: string, values: Values, draw: (blanks: Values) => string): string {
    let variant = `${this.ctx.language} ${name} `
    for (const key in values) variant += values[key] ? '1' : '0'
    const known = variantsOf(stencils, source)
    let parts = known.get(variant)
    if (!parts) {
      const blanks = Object.entries(values).map(([key, value]) => [key, value && `${MARK}${key}${MARK}`])
      parts = draw(Object.fromEntries(blanks))
        .split(MARK)
        .map((text, index) => (index % 2 ? text : encoder.encode(text)))
      known.set(variant, parts)
    }
    return this.put(parts.map((part) => (typeof part === 'string' ? escapeText(values[part]) : part)))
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

/** Not Buffer.concat, which needs a buffer of its own for each text. */
export function join(pieces: Piece[]): Buffer {
  const joined = Buffer.allocUnsafe(pieces.reduce((sum, piece) => sum + Buffer.byteLength(piece), 0))
  let at = 0
  for (const piece of pieces) {
    if (typeof piece === 'string') at += joined.write(piece, at)
    else {
      joined.set(piece, at)
      at += piece.length
    }
  }
  return joined
}

function variantsOf<T>(cache: WeakMap<object, Map<string, T>>, source: object): Map<string, T> {
  let variants = cache.get(source)
  if (!variants) {
    variants = new Map()
    cache.set(source, variants)
  }
  return variants
}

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
