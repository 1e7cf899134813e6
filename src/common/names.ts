/** Sign-in names ignore letter case, width and surrounding spaces. */
export function canonicalName(name: string): string {
  return name.normalize('NFKC').trim().toLowerCase()
}

/**
 * Applied to both the searched column and the query. Prisma cannot escape LIKE's special characters on SQLite,
 * so they become their full-width twins, which normalising has just freed.
 */
export function searchable(text: string): string {
  return canonicalName(storable(text)).replaceAll('%', '％').replaceAll('_', '＿').replaceAll('\\', '＼')
}

/** PostgreSQL can neither store nor look for a NUL or half of a surrogate pair. */
export const storable = (text: string) => text.replace(/[\0\p{Cs}]/gu, '\ufffd')

/** Chinese, Japanese and Korean names have the family name first. */
export function fullName(given = '', family = ''): string {
  const isFamilyFirst = /^[\p{sc=Han}\p{sc=Hangul}\p{sc=Hiragana}\p{sc=Katakana}]+$/u.test(family + given)
  return isFamilyFirst ? family + given : `${given} ${family}`.trim()
}

export const titleOf = ({ name, truename }: { name: string; truename: string | null }) =>
  truename ? `${truename} (${name})` : name

/** Byte by byte, as both databases sort. */
export const byName = <T extends { name: string }>(list: T[]) =>
  list.toSorted((a, b) => Number(a.name > b.name) - Number(a.name < b.name))
