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
  /** Whether a step can change it. This is inferred for the engine, so the reference interpreter never reads it. */
  readonly dynamic: boolean
  /** For a relation: whether some formula follows its chains. Inferred likewise. */
  readonly isChained?: boolean
  /** For `set N = 0..5`. Its members are the names `0` to `5`. */
  readonly numbers?: { readonly low: number; readonly high: number }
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
  /** Arithmetic is a static table that no model declares: a relation for an order, a function for a sum. */
  readonly operator?: Order | Sign
  /** For a table of the engine's own: the relation whose chains it holds. */
  readonly closureOf?: Table
}

export type Order = '<' | '<=' | '>' | '>='
export type Sign = '+' | '-'

export interface Variable {
  readonly name: string
  readonly set: Component
  /** Where it ranges not over `set`, but over one column of the rows that start with `keys`, as in `x: m(a)`. */
  readonly range?: { readonly table: Table; readonly keys: readonly Term[]; readonly column: number }
  /** A `_`: its quantifier is not written, and has for its body the one atom in which it stands. */
  readonly isBlank?: boolean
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
      readonly kind: 'member'
      readonly table: Table
      /** A whole row: `r in acm(s, o)` is `[s, o, r]`. */
      readonly args: readonly Term[]
      readonly negated: boolean
    }
  | {
      readonly kind: 'closure'
      readonly table: Table
      readonly args: readonly Term[]
      readonly negated: boolean
      /** `r*` rather than `r+`. */
      readonly reflexive: boolean
    }
  | {
      readonly kind: 'inclusion'
      readonly operator: 'subset' | '=' | '!='
      readonly sides: readonly [Collection, Collection]
    }
  | {
      readonly kind: 'count'
      readonly count: Count
      readonly operator: Order | '=' | '!='
      readonly than: Count | Term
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
  | { readonly kind: 'iff'; readonly parts: readonly Formula[] }
  | { readonly kind: 'implies'; readonly premise: Formula; readonly conclusion: Formula }
  | { readonly kind: 'exists' | 'forall'; readonly variables: readonly Variable[]; readonly body: Formula }

/** What follows `keys` in the rows of a table, or rows that are written out. */
export type Collection =
  { readonly table: Table; readonly keys: readonly Term[] } | { readonly rows: readonly (readonly Term[])[] }

/** How many values of the variables make the body true. */
export interface Count {
  readonly kind: 'count'
  readonly variables: readonly Variable[]
  readonly body: Formula
}

export type Effect =
  | { readonly kind: 'add' | 'remove'; readonly table: Table; readonly args: readonly Term[] }
  | {
      readonly kind: 'assign'
      /** One table and one value for each field that is set. */
      readonly tables: readonly Table[]
      readonly args: readonly Term[]
      readonly values: readonly Term[]
    }
  | {
      /** `unset`, or a `remove` with `_`: every row that fits goes. */
      readonly kind: 'clear'
      readonly tables: readonly Table[]
      readonly pattern: readonly (Term | undefined)[]
    }
  | { readonly kind: 'destroy'; readonly entity: Term }
  | {
      /** An `if` is a loop without variables, and its `else` a second one on the negation. */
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
  /** Who performs it. */
  readonly by?: Term
  /** What a step takes besides the rules: the first whose condition holds before the step, or else nothing. */
  readonly takes?: readonly { readonly what: 'victim' | 'exploit'; readonly when: Formula }[]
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
