import { mkdir, open, rename, rm, writeFile } from 'node:fs/promises'
import { dirname } from 'node:path'

/** A file's text must not be able to move the cursor or forge a line. */
export const printable = (text: string) => text.replace(/\p{Cc}/gu, '\ufffd')

/** One line that rewrites itself, on a terminal only. With no text, it clears the line. */
export function showProgress(text = ''): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`)
}

/** The file appears whole or not at all, and only its owner can read it. */
export async function writeAtomically(file: string, content: AsyncIterable<string | Uint8Array>): Promise<void> {
  const draft = `${file}.${process.pid}.partial`
  await mkdir(dirname(file), { recursive: true })
  const handle = await open(draft, 'wx', 0o600)
  try {
    await writeFile(handle, content)
    await handle.sync()
    await rename(draft, file)
  } finally {
    await handle.close()
    await rm(draft, { force: true })
  }
}
