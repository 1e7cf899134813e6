import type { FastifyBaseLogger } from 'fastify'

type Child = Parameters<FastifyBaseLogger['child']>
type Level = 'fatal' | 'error' | 'warn' | 'info' | 'debug' | 'trace'
type Logger = FastifyBaseLogger & { isLevelEnabled?(level: string): boolean }

/** A request's logger, made only when it has something to write. Most requests have not, and making one is slow. */
export class RequestLog implements FastifyBaseLogger {
  #logger: FastifyBaseLogger | undefined

  constructor(
    readonly parent: Logger,
    readonly bindings: Child[0],
    readonly options: Child[1],
  ) {}

  get level(): string {
    return this.parent.level
  }

  fatal(...line: unknown[]) {
    this.#write('fatal', line)
  }
  error(...line: unknown[]) {
    this.#write('error', line)
  }
  warn(...line: unknown[]) {
    this.#write('warn', line)
  }
  info(...line: unknown[]) {
    this.#write('info', line)
  }
  debug(...line: unknown[]) {
    this.#write('debug', line)
  }
  trace(...line: unknown[]) {
    this.#write('trace', line)
  }
  silent() {}
  child(...child: Child) {
    return this.#made().child(...child)
  }

  #write(level: Level, line: unknown[]): void {
    if (this.parent.isLevelEnabled?.(level) !== false) this.#made()[level](...(line as [string]))
  }

  #made(): FastifyBaseLogger {
    this.#logger ??= this.parent.child(this.bindings, this.options)
    return this.#logger
  }
}
