import { type Address, parseHost, readingsOf } from './gate-address.js'

export interface GateRule {
  id: number
  host: string
  path: string
  methods: string
  action: string
}

/** What a rule may name in place of an action. */
export const openAccess = ['public', 'signed-in']

interface Node {
  children: Map<string, Node>
  /** Rules for exactly this path, and for this path and all below it. */
  exact: GateRule[]
  below: GateRule[]
}

// Through upper case, so that ſ and ı meet s and i, as they do in Java and on Windows.
const foldCase = (segments: string[]) =>
  segments.map((segment) => segment.toUpperCase().toLowerCase().replaceAll('\u0307', ''))
const dropSlash = (segments: string[]) => (segments.at(-1) === '' ? segments.slice(0, -1) : segments)

/** What an application may ignore. Each is applied to both the rule and the request. */
const leniencies = [
  (segments: string[]) => segments,
  foldCase,
  dropSlash,
  (segments: string[]) => dropSlash(foldCase(segments)),
]

const newNode = (): Node => ({ children: new Map(), exact: [], below: [] })

export class RuleBook {
  readonly #trees = leniencies.map((lenient) => ({ lenient, hosts: new Map<string, Node>() }))
  readonly #hosts = new Set<string>()

  constructor(rules: GateRule[]) {
    for (const rule of rules) {
      const place = parseHost(rule.host)
      if (!place) continue
      this.#hosts.add(place.port ? `${place.host}:${place.port}` : place.host)
      const segments = rule.path.slice(1).split('/')
      const isPrefix = segments.at(-1) === '*'
      for (const { lenient, hosts } of this.#trees) {
        let node = childOf(hosts, place.host)
        for (const segment of lenient(isPrefix ? segments.slice(0, -1) : segments))
          node = childOf(node.children, segment)
        node[isPrefix ? 'below' : 'exact'].push(rule)
      }
    }
  }

  namesHost({ host, port }: Address): boolean {
    return this.#hosts.has(host) || this.#hosts.has(`${host}:${port}`)
  }

  /** Every rule that the request must pass, those of its literal reading first. */
  select(address: Address, method: string): GateRule[] | 'ambiguous' {
    const readings = readingsOf(address.path)
    if (!readings) return 'ambiguous'
    const choose = (rules: GateRule[]) => narrowest(rules, address.port, method.toUpperCase())
    const selections = readings.flatMap((segments) =>
      this.#trees.map(({ lenient, hosts }) => search(hosts.get(address.host), lenient(segments), 0, choose) ?? []),
    )
    return selections[0]?.length ? [...new Set(selections.flat())] : []
  }
}

function childOf(children: Map<string, Node>, key: string): Node {
  const child = children.get(key) ?? newNode()
  children.set(key, child)
  return child
}

type Choose = (rules: GateRule[]) => GateRule[] | undefined

/** From the left, a literal segment beats *, and both beat a rule for everything below. */
function search(node: Node | undefined, segments: string[], depth: number, choose: Choose): GateRule[] | undefined {
  if (!node) return undefined
  const segment = segments[depth]
  if (segment === undefined) return choose(node.exact) ?? choose(node.below)
  return (
    (segment === '*' ? undefined : search(node.children.get(segment), segments, depth + 1, choose)) ??
    (segment === '' ? undefined : search(node.children.get('*'), segments, depth + 1, choose)) ??
    choose(node.below)
  )
}

/** A stated port beats any port, and then fewer methods beat more. Rules that tie all apply. */
function narrowest(rules: GateRule[], port: string, method: string): GateRule[] | undefined {
  if (rules.length === 0) return undefined
  const ranked = rules.flatMap((rule) => {
    const methods = rule.methods ? rule.methods.split(',') : []
    const ownPort = /:(\d+)$/.exec(rule.host)?.[1]
    const hasMethod = methods.length === 0 || methods.includes(method) || (method === 'HEAD' && methods.includes('GET'))
    // GET counts for two, because it covers HEAD.
    const breadth = (methods.length + Number(methods.includes('GET')) || 100) + (ownPort ? 0 : 1000)
    return hasMethod && (ownPort ?? port) === port ? [{ rule, breadth }] : []
  })
  const least = Math.min(...ranked.map(({ breadth }) => breadth))
  return ranked.length > 0 ? ranked.filter(({ breadth }) => breadth === least).map(({ rule }) => rule) : undefined
}
