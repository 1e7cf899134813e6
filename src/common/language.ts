import { LRUCache } from 'lru-cache'
import type { Language } from './built-ins.js'
import { languages } from './built-ins.js'
import type { Problem } from './errors.js'

// Each folder defines its own messages, in both languages side by side, and adds their type to these.

// biome-ignore lint/suspicious/noEmptyInterface: only an interface can be augmented
export interface Messages {}
// biome-ignore lint/suspicious/noEmptyInterface: likewise
export interface Problems {}

type KeysIn<Folders> = { [Name in keyof Folders]: keyof Folders[Name] & string }[keyof Folders]

export type ProblemCode = KeysIn<Problems>
export type MessageKey = KeysIn<Messages> | `problem.${ProblemCode}`
/** An event exists once it has words. */
export type EventKind = MessageKey extends infer Key ? (Key extends `event.${infer Kind}` ? Kind : never) : never

type Texts = [english: string, chinese: string]

export const catalogue = new Map<string, Texts>()
const statuses = new Map<string, number>()

export function defineMessages<Key extends string>(messages: Record<Key, Texts>) {
  for (const [key, texts] of Object.entries<Texts>(messages)) {
    if (catalogue.has(key)) throw new Error(`Two messages have the key ${key}`)
    catalogue.set(key, texts)
  }
  return messages
}

export function defineProblems<Code extends string>(problems: Record<Code, [status: number, ...Texts]>) {
  for (const [code, [status, ...texts]] of Object.entries<[number, ...Texts]>(problems)) {
    defineMessages({ [`problem.${code}`]: texts })
    statuses.set(code, status)
  }
  return problems
}

export const statusOf = (code: ProblemCode): number => statuses.get(code) ?? 500

export const eventKinds = () =>
  [...catalogue.keys()].flatMap((key) => (key.startsWith('event.') ? [key.slice('event.'.length)] : [])).sort()

export interface Translate {
  (key: MessageKey, values?: Record<string, string | number | undefined>): string
  /** For a key that is made from data and may have no translation. */
  optional(key: string): string | undefined
}

const translators: Record<Language, Translate> = { en: createTranslator(0), 'zh-CN': createTranslator(1) }

export const translator = (language: Language) => translators[language]

export function describeProblem(t: Translate, { code, detail, count }: Problem): string {
  return t(`problem.${code}`, { detail, count })
}

/** The first explicit choice, else the browser's most wanted language that we have. */
export const chooseLanguage = (choices: unknown[], acceptLanguage = ''): Language =>
  choices.find(isLanguage) ?? acceptedLanguages.memo(acceptLanguage.slice(0, 500))

const isLanguage = (choice: unknown): choice is Language => languages.includes(choice as Language)

/** Every page asks, and a company's browsers send few different headers. */
const acceptedLanguages = new LRUCache<string, Language>({ max: 200, memoMethod: acceptedLanguage })

function acceptedLanguage(header: string): Language {
  const accepted = header
    .split(',', 20)
    .map((part) =>
      part
        .trim()
        .toLowerCase()
        .split(/\s*;\s*q=/),
    )
    .map(([tag = '', weight = '1']) => ({ tag, weight: Number(weight) }))
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => b.weight - a.weight)
    .map(({ tag }) => languages.find((language) => language.split('-')[0] === tag.split('-')[0]))
  return accepted.find(isLanguage) ?? 'en'
}

/** `{name}` is a value; `{count|person|people}` is a number with its noun. */
function createTranslator(side: 0 | 1): Translate {
  const optional = (key: string) => catalogue.get(key)?.[side]
  const translate = (key: MessageKey, values: Parameters<Translate>[1] = {}) => {
    const message = optional(key)
    if (message === undefined) throw new Error(`No message has the key ${key}`)
    if (!message.includes('{')) return message
    return message.replace(/\{(\w+)(?:\|([^|]+)\|([^}]+))?\}/g, (_match, name: string, one?: string, many?: string) => {
      const value = values[name] ?? ''
      return one ? `${value.toLocaleString('en')} ${Number(value) === 1 ? one : many}` : String(value)
    })
  }
  return Object.assign(translate, { optional })
}
