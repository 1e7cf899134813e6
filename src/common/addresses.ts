import { domainToASCII } from 'node:url'
import { LRUCache } from 'lru-cache'

export interface Address {
  scheme: string
  host: string
  port: string
  /** As it was sent: still encoded, and without the query. */
  path: string
}

const defaultPorts: Record<string, string> = { http: '80', https: '443' }

/** Not `new URL`, which would resolve the very dot segments that have to be refused. */
export function parseAddress(url: string): Address | undefined {
  const [, typedOrigin, path] = /^(https?:\/\/[^/?#]+)([^?]*)/i.exec(url) ?? []
  const origin = typedOrigin && (origins.get(typedOrigin) ?? parseOrigin(typedOrigin))
  return origin ? { scheme: origin.scheme, host: origin.host, port: origin.port, path: path || '/' } : undefined
}

/** The gate is asked about the same few again and again. */
const origins = new LRUCache<string, Omit<Address, 'path'>>({ max: 200 })

function parseOrigin(typed: string) {
  const [typedScheme = '', authority = ''] = typed.split('://')
  const scheme = typedScheme.toLowerCase()
  const place = parseHost(authority)
  if (!place || !URL.canParse(typed)) return undefined
  const origin = { scheme, host: place.host, port: place.port ?? defaultPorts[scheme] ?? '' }
  origins.set(typed, origin)
  return origin
}

/** A websocket opens with an HTTP request, which Traefik reports under the websocket's scheme. */
export const handshakeUrl = (url: string) => url.replace(/^ws(s?):/i, 'http$1:')

export function parseHost(authority: string): { host: string; port?: string } | undefined {
  const [, name = '', port] =
    /^([\p{L}\p{N}_.-]+?|\[[\da-f:.]+\])\.?(?::(\d{1,5}))?$/iu.exec(authority.slice(0, 300)) ?? []
  const host = domainToASCII(name)
  return host && authority.length < 300 ? { host, port: port && String(Number(port)) } : undefined
}

/** Why a browser would not send the sign-in cookie to this address. */
export function whyCookieMisses(target: { host: string; scheme?: string }, own: Address, cookieDomain?: string) {
  const domain = cookieDomain?.replace(/^\./, '').toLowerCase()
  const isWithin = (host: string) => host === domain || host.endsWith(`.${domain}`)
  const reaches = domain ? isWithin(own.host) && isWithin(target.host) : target.host === own.host
  if (!reaches) return { code: 'cookieOutOfReach', detail: target.host } as const
  return own.scheme === 'https' && target.scheme === 'http'
    ? ({ code: 'cookieNeedsHttps', detail: target.host } as const)
    : undefined
}
