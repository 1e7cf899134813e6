import { readFileSync } from 'node:fs'
import { Eta } from 'eta'

type Data = Record<string, unknown>

const { escapeFunction } = new Eta().config

export const escapeText = (value: unknown) => escapeFunction(value ?? '')

/** Eta for our own templates, with includes that are cheap enough for a page to have hundreds. */
export function createEngine(): Eta {
  const engine = new Eta({
    rmWhitespace: true,
    escapeFunction: escapeText,
    functionHeader: 'const { t, ui, form } = it',
    plugins: [{ processFnString: withoutCopies }],
  })
  // Our templates name each other from the root, so a name's template is worked out once and not at every include.
  const templates = new Map<string, ReturnType<Eta['compile']>>()
  engine.render = (name, given) => {
    // @fastify/view copies its data name by name, so a page's comes wrapped.
    const data = (given as { wrapped?: object }).wrapped ?? given
    if (typeof name !== 'string') return name.call(engine, data)
    let template = templates.get(name)
    if (!template) {
      template = engine.compile(readFileSync(engine.resolvePath(name), 'utf8'))
      templates.set(name, template)
    }
    return template.call(engine, data)
  }
  return Object.assign(engine, { renderWith })
}

/** Eta would copy all of a page's data for each include and layout. If its code changes, it does so again. */
const withoutCopies = (code: string) =>
  code
    .replace('this.render(__eta_t, {...it, ...(__eta_d ?? {})}, options)', 'this.renderWith(__eta_t, it, __eta_d)')
    .replace(
      /this\.render \(__eta\.layout, .*\);/,
      'this.renderWith(__eta.layout, it, { body: __eta.res, ...__eta.layoutData });',
    )

/** Lends the page's data these names while the template is drawn. */
function renderWith(this: Eta, name: string, data: Data, more?: Data): string {
  if (!more) return this.render(name, data)
  const hidden: Data = {}
  for (const key in more) hidden[key] = data[key]
  const html = this.render(name, Object.assign(data, more))
  Object.assign(data, hidden)
  return html
}
