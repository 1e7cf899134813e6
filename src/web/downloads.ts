import { PassThrough, Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import type { FastifyReply } from 'fastify'
import type { Client } from '../db/database.js'
import { csvOf, type Listing } from '../sheets/write.js'
import { workbookOf } from '../sheets/write-workbook.js'
import type { Visit } from './visit.js'

export function sendCsv(visit: Visit, listing: Listing): FastifyReply {
  const stream = Readable.from(csvOf(listing), { objectMode: false })
  return attachment(visit, `${listing.name}.csv`).type('text/csv; charset=utf-8').send(stream)
}

/** From one snapshot, which lasts until the download ends or is given up. */
export function sendWorkbook(visit: Visit, name: string, listingsOf: (client: Client) => Listing[]): FastifyReply {
  const stream = new PassThrough()
  visit.site.db
    .snapshot((client) => pipeline(workbookOf(listingsOf(client)), stream))
    .catch((error) => stream.destroy(error))
  return attachment(visit, `${name}.xlsx`)
    .type('application/vnd.openxmlformats-officedocument.spreadsheetml.sheet')
    .send(stream)
}

const attachment = ({ reply }: Visit, file: string) =>
  reply.header('cache-control', 'no-store').header('content-disposition', `attachment; filename="${file}"`)
