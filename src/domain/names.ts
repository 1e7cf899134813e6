/** Sign-in names ignore letter case, width and surrounding spaces. */
export function canonicalName(name: string): string {
  return name.normalize('NFKC').trim().toLowerCase()
}

/**
 * Applied to both the searched column and the query. Prisma cannot escape LIKE's special characters on SQLite,
 * so they become their full-width twins, which normalising has just freed.
 */
export function searchable(text: string): string {
  return canonicalName(text).replaceAll('%', '％').replaceAll('_', '＿').replaceAll('\\', '＼')
}
