import { spawn } from 'node:child_process'
import { once } from 'node:events'

const reportsPeak = `process.on('exit', () => console.log('peak', process.resourceUsage().maxRSS))`

export const COMMAND = 'dist/cli/main.js'

/** `finished` gives the process's highest resident memory in MB. */
export function launch(args: string[], databaseUrl = '', input = '') {
  const env = { ...process.env, MENUGATE_DATABASE_URL: databaseUrl, HOST: '127.0.0.1', PORT: '0' }
  const child = spawn(process.execPath, ['--import', `data:text/javascript,${reportsPeak}`, ...args], {
    env,
    stdio: ['pipe', 'pipe', 'inherit'],
  })
  const end = () => child.kill()
  process.on('exit', end)
  child.stdin.end(input)
  let output = ''
  child.stdout.on('data', (data) => {
    output += data
  })
  const finished = once(child, 'close').then(([status, signal]) => {
    process.off('exit', end)
    if (status !== 0 && !signal) throw new Error(`${args.join(' ')} failed:\n${output}`)
    return Number(/peak (\d+)/.exec(output)?.[1]) / 1024
  })
  return { child, finished, output: () => output }
}

export async function serve(args: string[], databaseUrl?: string) {
  const start = performance.now()
  const { child, finished, output } = launch(args, databaseUrl)
  const portOf = () => Number(/serving at \S+:(\d+)/.exec(output())?.[1])
  while (!portOf()) await Promise.race([once(child.stdout, 'data'), finished])
  const stop = () => {
    child.kill()
    return finished
  }
  return { port: portOf(), readySeconds: (performance.now() - start) / 1000, stop }
}

export const serveScript = (name: string, databaseUrl?: string, ...args: string[]) =>
  serve(['--import', 'tsx', `bench/servers/${name}.ts`, ...args], databaseUrl)
