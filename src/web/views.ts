import type { Effect } from '../changes/effects.js'
import type { Problem } from '../common/errors.js'
import type { Fields } from '../common/form-fields.js'
import type { Remedy } from './feature.js'

// A view declares the names that its template may read, each with its type. The type checker holds the routes to that,
// and a test the templates.

export interface Declared<T> {
  type?: T
}

type TypeOf<D> = D extends Declared<infer T> ? T : never
type OptionalNames<D> = { [Name in keyof D]: D[Name] extends { isOptional: true } ? Name : never }[keyof D]
type DataOf<D> = { [Name in Exclude<keyof D, OptionalNames<D>>]: TypeOf<D[Name]> } & {
  [Name in OptionalNames<D>]?: TypeOf<D[Name]>
}

export interface View<Data> {
  name: string
  data?: Data
}

export type ResultOf<F extends (...args: never[]) => unknown> = Awaited<ReturnType<F>>

export const required = <T>(): Declared<T> => ({})
export const optional = <T>(): Declared<T> & { isOptional: true } => ({ isOptional: true })
export const resultOf = <F extends (...args: never[]) => unknown>(_query: F): Declared<ResultOf<F>> => ({})

export const declaredViews = new Map<string, string[]>()

export function view<D extends Record<string, Declared<unknown>>>(name: string, declared: D): View<DataOf<D>> {
  declaredViews.set(name, Object.keys(declared))
  return { name }
}

/** What any page may be given. */
export const pageData = {
  title: required<string>(),
  crumbs: optional<[name: string, url: string][]>(),
  /** The key of the menu item to mark. */
  current: optional<string>(),
  /** What this form calls a field, where that is not the message `field.NAME`. */
  labels: optional<Record<string, string>>(),
  /** The stored record that the form edits. */
  saved: optional<Fields>(),
  /** What the form starts with, where that is not the stored record. */
  initial: optional<Record<string, unknown>>(),
  whyReadOnly: optional<Problem>(),
  /** Where the form leads afterwards. */
  next: optional<string>(),
}

export type PageData = DataOf<typeof pageData>

export const framedView = view('framed', { html: required<string>() })

export const signInEndedView = view('frame/ended', {
  /** Leads back to the frame page. */
  signIn: required<string>(),
  /** Leads back to the address that was asked for. */
  signInAlone: required<string>(),
})

export const errorView = view('error', {
  problem: required<Problem>(),
  missing: required<{ key: string; name: string } | null>(),
  remedies: required<Remedy[]>(),
  typed: required<[label: string, value: string][]>(),
})

export const confirmView = view('confirm', {
  effects: required<string[]>(),
  button: required<string>(),
  whyNot: optional<Problem>(),
  names: optional<string[]>(),
  losses: optional<{ members: number; losing: number; later: number; people: Effect[] }>(),
  fields: optional<[name: string, value: string | number][]>(),
})
