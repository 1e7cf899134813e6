import type { FastifyBaseLogger, FastifyRequest } from 'fastify'

/** Without the query, which may hold a one-time link. */
export const requestSerializer = ({ method, url, ip }: FastifyRequest) => ({
  method,
  url: url.split('?')[0],
  remoteAddress: ip,
})

export function logFailure(log: FastifyBaseLogger, error: unknown): void {
  const { name, code, stack = '' } = error as NodeJS.ErrnoException
  const at = stack
    .split('\n')
    .filter((line) => /^\s+at /.test(line))
    .map((line) => line.trim())
  log.error({ failure: { name, code, at } }, causeOf(error))
}

/** Only the last line: above it, and in its other properties, a database error can quote a password's hash. */
export function causeOf(error: unknown): string {
  const { message, code } = error as NodeJS.ErrnoException
  return `${message ?? error}`.trim().split('\n').at(-1) || `${code}`
}
