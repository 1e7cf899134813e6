import { readdirSync, readFileSync } from 'node:fs'
import '../features/index.js'
import { expect, test } from 'vitest'
import { declaredViews, pageData } from './views.js'

/** What `render` and Eta add to every page. */
const added =
  'fragments site me obligation language query here tasks menuExtras isInside mayBeInside flash csrf body'.split(' ')
const everywhere = [...Object.keys(pageData), ...added]

/** The names at the first level of the object or pattern that starts at `start`. */
function namesAt(text, start) {
  const names = []
  let depth = 0
  for (const [token, name] of text.slice(start).matchAll(/[{,]\s*(\w+)?|[[(\])}]|'[^']*'/g)) {
    if ('{[('.includes(token[0])) depth++
    if ('}])'.includes(token[0]) && --depth === 0) break
    if (depth === 1 && name) names.push(name)
  }
  return names
}

function readsOf(text) {
  const taken = [...text.matchAll(/(?<=(?:const|,) )\{(?:[^{}]|\{[^{}]*\})*\} = it(?![.\w])/g)]
  return [
    ...[...text.matchAll(/\bit\??\.(\w+)/g)].map((match) => match[1]),
    ...taken.flatMap(({ index }) => namesAt(text, index)),
  ]
}

/** A template may read what a view that shows it declares, and what a template that includes it passes on. */
function undeclaredIn(templates, views) {
  const allowed = new Map()
  function reach(name, names) {
    allowed.set(name, [...(allowed.get(name) ?? []), ...names])
    const text = templates.get(name)
    for (const call of text.matchAll(/\b(?:include|layout)\(([^,)]*)(, )?/g)) {
      const passed = call[2] ? namesAt(text, call.index + call[0].length) : []
      for (const [, target] of call[1].matchAll(/'\/([\w/-]+)'/g)) reach(target, [...names, ...passed])
    }
  }
  for (const [name, names] of views) reach(name, [...names, ...everywhere])
  return [...templates].flatMap(([name, text]) =>
    allowed.has(name)
      ? readsOf(text)
          .filter((read) => !allowed.get(name).includes(read))
          .map((read) => `${name}: ${read}`)
      : [`${name} is shown by no view`],
  )
}

test('no view declares a name that every page has', () => {
  const taken = [...added, 't', 'ui', 'form', 'wrapped']
  expect([...declaredViews.values()].flat().filter((name) => taken.includes(name))).toEqual([])
})

test('a template reads only names that are declared', () => {
  const files = readdirSync('views', { recursive: true }).filter((file) => file.endsWith('.eta'))
  const templates = new Map(
    files.map((file) => [file.slice(0, -4).replaceAll('\\', '/'), readFileSync(`views/${file}`, 'utf8')]),
  )
  expect(undeclaredIn(templates, declaredViews)).toEqual([])

  templates.set(
    'staff/list',
    `${templates.get('staff/list')} <% if (false) { it.lsit; const { site: { base }, departmnts } = it } %>`,
  )
  expect(undeclaredIn(templates, declaredViews)).toEqual(['staff/list: lsit', 'staff/list: departmnts'])
})
