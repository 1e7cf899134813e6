import { sign, unsign } from '@fastify/cookie'
import { clearCookie, readCookie, setCookie } from './cookies.js'
import type { Visit } from './visit.js'

export interface Flash {
  text: string
  /** Shown once, in a box to copy from. */
  link?: string
}

export function setFlash(visit: Visit, flash: Flash): void {
  const value = sign(Buffer.from(JSON.stringify(flash)).toString('base64url'), `flash ${visit.site.secret}`)
  setCookie(visit, 'flash', value, 60)
}

export function takeFlash(visit: Visit): Flash | undefined {
  const cookie = readCookie(visit, 'flash')
  if (!cookie) return undefined
  clearCookie(visit, 'flash')
  const { value } = unsign(cookie, `flash ${visit.site.secret}`)
  return value ? JSON.parse(Buffer.from(value, 'base64url').toString()) : undefined
}
