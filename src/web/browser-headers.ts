import type { IncomingMessage, ServerResponse } from 'node:http'
import helmet from 'helmet'

/** What protects a browser. They are the same for every answer, so Helmet is asked once. */
export const browserHeaders = askHelmet()

function askHelmet(): Record<string, string> {
  const headers = new Map<string, string>()
  const recorder = { setHeader: headers.set.bind(headers), removeHeader: headers.delete.bind(headers) }
  // The policy comes with each page that we render. HSTS is the proxy's decision.
  const protect = helmet({ contentSecurityPolicy: false, strictTransportSecurity: false })
  protect({} as IncomingMessage, recorder as unknown as ServerResponse, () => {})
  return Object.fromEntries([...headers].map(([name, value]) => [name.toLowerCase(), value]))
}
