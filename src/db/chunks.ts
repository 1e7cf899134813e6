// Under half of Prisma's 999 parameters on SQLite, so that a query may use a chunk twice.
const SIZE = 450

/** Keeps an `in` list or a bulk write under the database's parameter limit. */
export async function inChunks<T, R>(items: readonly T[], query: (chunk: T[]) => Promise<R | R[]>): Promise<R[]> {
  const results: R[] = []
  for (let start = 0; start < items.length; start += SIZE) {
    const result = await query(items.slice(start, start + SIZE))
    results.push(...(Array.isArray(result) ? result : [result]))
  }
  return results
}
