import { limits } from '../domain/limits.js'

export interface Page<T> {
  rows: T[]
  total: number
  page: number
  pages: number
}

/** A page past the end gives the last one, as happens after deleting the last row of a list. */
export async function paged<T>(
  wanted: string | undefined,
  total: number,
  load: (range: { skip: number; take: number }) => Promise<T[]>,
  size: number = limits.pageSize,
): Promise<Page<T>> {
  const pages = Math.max(1, Math.ceil(total / size))
  const page = Math.min(pages, Math.max(1, Math.trunc(Number(wanted)) || 1))
  return { rows: await load({ skip: (page - 1) * size, take: size }), total, page, pages }
}

export function pageOf<T>(wanted: string | undefined, all: T[], size?: number): Promise<Page<T>> {
  return paged(wanted, all.length, async ({ skip, take }) => all.slice(skip, skip + take), size)
}

export type Query = Record<string, string | undefined>

export function idFrom(value: string | undefined): number | undefined {
  return value && /^\d{1,9}$/.test(value) ? Number(value) : undefined
}
