import { decodeXML } from 'entities'
import { Parser } from 'saxen'
import yauzl from 'yauzl'
import type { Allowance } from './sheet.js'

export interface XmlHandlers {
  open?(tag: string, attribute: (name: string) => string | undefined): void
  /** With the text that the element ends in. */
  close?(tag: string, text: string): void
}

/** Streams one XML file of the archive, and tells whether it is there. */
export type ReadPart = (path: string, handlers: XmlHandlers) => Promise<boolean>

/** The stated sizes are counted before anything is unpacked, and yauzl stops a file that exceeds its own. */
export async function openArchive(bytes: Buffer, allowance: Allowance): Promise<ReadPart> {
  const zip = await yauzl.fromBufferPromise(bytes)
  const entries = new Map<string, yauzl.Entry>()
  for await (const entry of zip.eachEntry()) {
    allowance.spend({ unpacked: entry.uncompressedSize })
    entries.set(entry.fileName.toLowerCase(), entry)
  }

  return async (path, handlers) => {
    const entry = entries.get(path.toLowerCase())
    if (!entry) return false
    // Once only, or many sheets could name one large file.
    entries.delete(path.toLowerCase())
    const parser = createParser(handlers)
    const decoder = new TextDecoder()
    for await (const chunk of await zip.openReadStreamPromise(entry))
      parser.write(decoder.decode(chunk, { stream: true }))
    parser.end()
    return true
  }
}

const withoutPrefix = (name: string) => name.slice(name.indexOf(':') + 1)

function createParser({ open, close }: XmlHandlers): Parser {
  let text = ''
  return new Parser()
    .on('openTag', (name, attributes) => {
      text = ''
      open?.(withoutPrefix(name), (wanted) => {
        const found = Object.entries(attributes()).find(([key]) => withoutPrefix(key) === wanted)
        return found && decodeXML(found[1])
      })
    })
    .on('text', (value) => {
      text += decodeXML(value)
    })
    .on('cdata', (value) => {
      text += value
    })
    .on('closeTag', (name) => close?.(withoutPrefix(name), text))
}
