import type { Span } from '../language/span'
import type { Facts } from './facts'

export const CATEGORIES = ['LS', 'RR', 'ES', 'LA', 'AR', 'MC'] as const
export type Category = (typeof CATEGORIES)[number]

/** A checked model: every name is resolved. Spans are absent where an importer built it without text. */
export interface Model {
  readonly name: string
  readonly components: readonly Component[]
  readonly definitions: readonly Definition[]
  readonly commands: readonly Command[]
  readonly constraints: readonly NamedFormula[]
  readonly leaks: readonly NamedFormula[]
  /** The author's claims about every reachable state. They may be false, in the start state too. */
  readonly invariants?: readonly NamedFormula[]
  /** The start state. A table without an entry is empty. */
  readonly start: ReadonlyMap<Table, Facts>
}

export interface Component {
  readonly name: string
  /** `setMap` is `-> set R`; `function` has one value, or one for each field. */
  readonly shape: 'set' | 'relation' | 'setMap' | 'function'
  readonly category?: Category
  readonly declared?: 'static' | 'dynamic'
  /** Whether a step can change it. The interpreter and the engine rely on this alone. */
  readonly dynamic: boolean
  /** For a set: the set that holds all its members. */
  readonly within?: Component
  /** One table, or one for each field of a record-valued function. */
  readonly tables: readonly Table[]
  readonly span?: Span
}

/** Every component is stored as rows of names. A map's value is the last column. */
export interface Table {
  readonly component: Component
  readonly field?: string
  /** The set that each column is drawn from. A set's one column is the set itself. */
  readonly columns: readonly Component[]
}

export interface Variable {
  readonly name: string
  readonly set: Component
}

export interface Parameter extends Variable {
  readonly isNew: boolean
}

/** Variables are told apart by object identity, so an inner one may reuse a name. */
export type Term =
  | { readonly kind: 'variable'; readonly variable: Variable }
  | { readonly kind: 'element'; readonly name: string }
  | { readonly kind: 'apply'; readonly table: Table; readonly args: readonly Term[] }

/** An atom with an undefined term is false whether `negated` or not, unlike one under `not`. */
export type Formula =
  | { readonly kind: 'truth'; readonly value: boolean }
  | {
      readonly kind: 'member' | 'closure'
      readonly table: Table
      /** A whole row: `r in acm(s, o)` is `[s, o, r]`. */
      readonly args: readonly Term[]
      readonly negated: boolean
    }
  | {
      readonly kind: 'equal'
      /** Tuples and records are compared part by part. */
      readonly left: readonly Term[]
      readonly right: readonly Term[]
      readonly negated: boolean
    }
  | { readonly kind: 'call'; readonly definition: Definition; readonly args: readonly Term[] }
  | { readonly kind: 'not' | 'initially'; readonly body: Formula }
  | { readonly kind: 'and' | 'or'; readonly parts: readonly Formula[] }
  | { readonly kind: 'implies'; readonly premise: Formula; readonly conclusion: Formula }
  | { readonly kind: 'exists' | 'forall'; readonly variables: readonly Variable[]; readonly body: Formula }

export type Effect =
  | { readonly kind: 'add' | 'remove'; readonly table: Table; readonly args: readonly Term[] }
  | {
      readonly kind: 'assign'
      /** One table and one value for each field that is set. */
      readonly tables: readonly Table[]
      readonly args: readonly Term[]
      readonly values: readonly Term[]
    }
  | { readonly kind: 'destroy'; readonly entity: Term }
  | {
      readonly kind: 'for'
      readonly variables: readonly Variable[]
      readonly where: Formula
      readonly effects: readonly Effect[]
    }

/** A run of `post` clauses, which are simultaneous, or one `do`. */
export type Stage =
  | { readonly kind: 'post'; readonly effects: readonly Effect[] }
  | { readonly kind: 'do'; readonly command: Command; readonly args: readonly Term[] }

export interface Command {
  readonly name: string
  readonly internal: boolean
  readonly parameters: readonly Parameter[]
  readonly pre: readonly Formula[]
  readonly stages: readonly Stage[]
  readonly span?: Span
}

export interface Definition {
  readonly name: string
  readonly parameters: readonly Variable[]
  readonly body: Formula
  readonly span?: Span
}

/** A `constraint`, an `invariant` or a `leak`. */
export interface NamedFormula {
  readonly name: string
  readonly formula: Formula
  readonly span?: Span
}

/** One input to the state machine: a command and a name for each of its parameters. */
export interface Input {
  readonly command: string
  readonly args: Readonly<Record<string, string>>
}

export interface Fact {
  readonly table: Table
  readonly row: readonly string[]
}
