import { allOf, countWhere } from '../../access/filters.js'
import { whyNotResetPassword } from '../../access/policy.js'
import { resolveMany } from '../../access/resolver.js'
import type { Author } from '../../changes/actor.js'
import { type Transaction, write } from '../../changes/write.js'
import { enforce, found } from '../../common/errors.js'
import { isMailAddress } from '../../common/service-settings.js'
import { inChunks } from '../../db/chunks.js'
import type { Client } from '../../db/database.js'
import { Prisma } from '../../db/generated/client.js'
import { readSettings } from '../../db/settings.js'
import type { Listing } from '../../sheets/write.js'
import { asText, staffPages } from '../export/stored.js'
import { emailLinks, whyNotEmailLinks } from '../notices/links.js'
import { issueLinks } from '../sign-in/links.js'
import { havingStatus } from '../staff/search.js'

interface Selection {
  first: number
  last: number
  /** Only those who cannot be emailed. A new link would end an emailed one. */
  unaddressed?: boolean
}

const withoutPassword = ({ first, last }: Selection) =>
  allOf(Prisma.sql`m.id BETWEEN ${first} AND ${last}`, havingStatus('noPassword'))

/** Those who arrived disabled get no link. */
export const countWithoutPassword = (client: Client, selection: Selection) =>
  countWhere(client, withoutPassword(selection))

export function linkListing(author: Author, selection: Selection, urlOf: (token: string) => string) {
  return write(author, 'menugate.staff.edit', async (transaction): Promise<Listing> => {
    const { tx, actor, log } = transaction
    const pages = []
    for await (const masters of needingLinks(transaction, selection)) {
      const tokens = await inChunks(masters, (chunk) =>
        issueLinks(
          tx,
          chunk.map(({ id }) => id),
          actor.id,
        ),
      )
      for (const { id, name } of masters) log.record({ kind: 'password.linkIssued', master: { id, name } })
      await log.flush()
      pages.push(
        masters.map(({ name, truename, email }, index) =>
          asText({ name, truename, email, link: urlOf(found(tokens[index])) }),
        ),
      )
    }
    return { name: 'links', columns: ['name', 'truename', 'email', 'link'], pages }
  })
}

export function emailNewLinks(author: Author, { first, last }: Selection, publicUrl?: string) {
  return write(author, 'menugate.staff.edit', async (transaction) => {
    enforce(whyNotEmailLinks(await readSettings(transaction.tx), publicUrl))
    let [all, emailed] = [0, 0]
    for await (const masters of needingLinks(transaction, { first, last })) {
      all += masters.length
      emailed += await emailLinks(transaction, masters)
      await transaction.log.flush()
    }
    return { emailed, unaddressed: all - emailed }
  })
}

/** Those in a range of ids who have no password, and whose password the actor may reset. */
async function* needingLinks({ tx, actor }: Transaction, { first, last, unaddressed }: Selection) {
  for await (const masters of staffPages(tx, withoutPassword({ first, last }))) {
    const holders = await resolveMany(
      tx,
      masters.map(({ id }) => id),
    )
    yield masters.filter(
      ({ id, email }) =>
        !whyNotResetPassword(actor, found(holders.get(id))) && !(unaddressed && isMailAddress(email ?? '')),
    )
  }
}
