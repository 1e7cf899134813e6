const separator = /[;,、，；\r\n]/
const eachSeparator = new RegExp(separator, 'g')
const keptSeparator = new RegExp(`(${separator.source})`)
const LONGEST_NAME_IN_PARTS = 20

export function countSeparators(text: string): number {
  let count = 0
  for (const _match of text.matchAll(eachSeparator)) count++
  return count
}

/** Gives a function that splits a list of names. A known name stays whole even if it holds a separator. */
export function listSplitter(knownNames: string[]): (text: string) => Iterable<string> {
  const compound = new Set(knownNames.filter((name) => separator.test(name)))
  const starts = new Set([...compound].map((name) => name.split(separator, 1)[0]?.trim()))

  return function* (text) {
    // Items and their separators, by turns.
    const parts = text.split(keptSeparator)
    const joined = (start: number, end: number) =>
      parts
        .slice(start, end + 1)
        .join('')
        .trim()
    for (let start = 0, end = 0; start < parts.length; start = end + 2) {
      end = starts.has(parts[start]?.trim()) ? Math.min(parts.length - 1, start + 2 * LONGEST_NAME_IN_PARTS) : start
      while (end > start && !compound.has(joined(start, end))) end -= 2
      const name = joined(start, end)
      if (name) yield name
    }
  }
}
