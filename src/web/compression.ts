import { constants, crc32, deflateRawSync } from 'node:zlib'
import type { FastifyInstance } from 'fastify'
import type { RequestContext } from './context.js'
import { join, type Piece } from './fragments.js'

// A compressed page's length tells whether text that an attacker had put in it repeats a secret there (BREACH). The
// CSRF token has a new salt in every page, so no two guesses meet the same one. Other secrets are never compressed.

const LARGE_PAGE = 24_000
const LARGE_FRAGMENT = 16_000
// On our pages it is a quarter quicker than zlib's default, and no larger.
const LEVEL = 4
const GZIP_HEADER = Buffer.from([0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff])
const LAST_BLOCK = Buffer.from([3, 0])
const scopeKey = Symbol('menugate.compression')
const deflatedFragments = new WeakMap<Uint8Array, Uint8Array>()

/** For the routes of this scope. How a host's own answers are encoded is the host's affair. */
export function allowCompression(scope: FastifyInstance): void {
  scope.decorate(scopeKey, true)
}

/** The page's bytes, in gzip if it is large and the browser takes that. */
export function encodePage(
  { request, reply, isOnOtherHost }: RequestContext,
  pieces: Piece[],
  mayHoldSecret: boolean,
): Buffer {
  const length = pieces.reduce((sum, piece) => sum + piece.length, 0)
  if (length < LARGE_PAGE || isOnOtherHost || !(scopeKey in request.server)) return join(pieces)
  reply.header('vary', [reply.getHeader('vary') ?? [], 'accept-encoding'].flat().join(', '))
  if (!acceptsGzip(request.headers['accept-encoding'])) return join(pieces)
  reply.header('content-encoding', 'gzip')
  return gzip(pieces, mayHoldSecret ? constants.Z_NO_COMPRESSION : LEVEL)
}

const acceptsGzip = (header = '') => /(^|,) ?gzip(?! ?; ?q=0(\.0*)? ?(,|$)) ?(;|,|$)/i.test(header)

/** A large fragment, such as a long menu, is compressed once and by itself. `level` is for what lies between them. */
function gzip(pieces: Piece[], level: number): Buffer {
  const blocks: Uint8Array[] = [GZIP_HEADER]
  let [checksum, length] = [0, 0]
  const add = (plain: Uint8Array, deflated: Uint8Array) => {
    blocks.push(deflated)
    checksum = crc32(plain, checksum)
    length += plain.length
  }
  let between: Piece[] = []
  const flush = () => {
    const plain = join(between)
    if (plain.length > 0) add(plain, deflate(plain, level))
    between = []
  }

  for (const piece of pieces) {
    if (typeof piece === 'string' || piece.length < LARGE_FRAGMENT) {
      between.push(piece)
      continue
    }
    flush()
    const deflated = deflatedFragments.get(piece) ?? deflate(piece, LEVEL)
    deflatedFragments.set(piece, deflated)
    add(piece, deflated)
  }
  flush()
  const trailer = Buffer.alloc(8)
  trailer.writeUInt32LE(checksum)
  trailer.writeUInt32LE(length, 4)
  return Buffer.concat([...blocks, LAST_BLOCK, trailer])
}

/** Blocks that end on a whole byte and leave the stream open, so that others can follow. */
const deflate = (plain: Uint8Array, level: number) =>
  deflateRawSync(plain, { level, finishFlush: constants.Z_SYNC_FLUSH })
