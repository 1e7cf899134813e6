import { Readable } from 'node:stream'
import type { FastifyReply } from 'fastify'
import { csvOf, type Listing } from '../sheets/write.js'
import type { Visit } from './visit.js'

export function sendCsv(visit: Visit, listing: Listing): FastifyReply {
  const stream = Readable.from(csvOf(listing), { objectMode: false })
  return attachment(visit, `${listing.name}.csv`).type('text/csv; charset=utf-8').send(stream)
}

export function sendWorkbook(visit: Visit, name: string, workbook: Buffer): FastifyReply {
  return attachment(visit, `${name}.xlsx`)
    .type('application/vnd.openxmlformats-officedocument.spreadsheetml.sheet')
    .send(workbook)
}

const attachment = ({ reply }: Visit, file: string) =>
  reply.header('cache-control', 'no-store').header('content-disposition', `attachment; filename="${file}"`)
