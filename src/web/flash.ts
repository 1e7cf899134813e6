import { sign, unsign } from '@fastify/cookie'
import { cookieOptions } from './site.js'
import type { Visit } from './visit.js'

export interface Flash {
  text: string
  /** Shown once, in a box to copy from. */
  link?: string
}

const COOKIE = 'menugate_flash'

export function setFlash({ reply, site }: Visit, flash: Flash): void {
  const value = sign(Buffer.from(JSON.stringify(flash)).toString('base64url'), `flash ${site.secret}`)
  reply.setCookie(COOKIE, value, { ...cookieOptions(site), domain: undefined, maxAge: 60 })
}

export function takeFlash({ request, reply, site }: Visit): Flash | undefined {
  const cookie = request.cookies[COOKIE]
  if (!cookie) return undefined
  reply.clearCookie(COOKIE, { ...cookieOptions(site), domain: undefined })
  const { value } = unsign(cookie, `flash ${site.secret}`)
  return value ? JSON.parse(Buffer.from(value, 'base64url').toString()) : undefined
}
