import type { Category, Order, Sign } from '../../model/model'
import type { Span } from '../span'
import type { EntryKind } from './plain-entries'

/** The syntax tree. Every node is its own span. */
export interface Name extends Span {
  readonly kind: 'name'
  readonly text: string
  readonly quoted: boolean
}

export interface Binder extends Span {
  readonly name: Name
  /** In `u, v: U`, both binders have the very same `set` and `keys`. */
  readonly set: Name
  /** For `x: m(a)`. */
  readonly keys?: Call
  readonly isNew: boolean
}

export interface Call extends Span {
  readonly kind: 'call'
  readonly callee: Name
  readonly args: readonly Expression[]
}

export interface Comparison extends Span {
  readonly kind: 'compare'
  readonly operator: 'in' | 'not in' | '=' | '!=' | 'subset' | Order
  readonly left: Expression
  readonly right: Expression
}

/** Entries of a start state that have no nodes of their own. There are some only where a file is skimmed. */
export interface PlainRun extends Span {
  readonly kind: 'run'
  readonly entries: EntryKind
}

/** Terms and formulas share one grammar; the checker tells them apart. */
export type Expression =
  | Name
  | Call
  | Comparison
  | PlainRun
  | (Span & { readonly kind: 'field'; readonly record: Expression; readonly field: Name })
  | (Span & { readonly kind: 'closure'; readonly relation: Name; readonly reflexive: boolean })
  | (Span & { readonly kind: 'sum'; readonly sign: Sign; readonly left: Expression; readonly right: Expression })
  | (Span & { readonly kind: 'range'; readonly low: Name; readonly high: Name })
  | (Span & { readonly kind: 'tuple' | 'collection' | 'and' | 'or'; readonly items: readonly Expression[] })
  | (Span & { readonly kind: 'entry' | 'implies' | 'iff'; readonly left: Expression; readonly right: Expression })
  | (Span & { readonly kind: 'not'; readonly body: Expression })
  | (Span & {
      readonly kind: 'exists' | 'forall' | 'count'
      readonly binders: readonly Binder[]
      readonly body: Expression
    })

export type EffectSyntax =
  | (Span & { readonly kind: 'add' | 'remove' | 'assign'; readonly target: Expression; readonly value: Expression })
  | (Span & { readonly kind: 'destroy'; readonly entity: Expression })
  | (Span & { readonly kind: 'unset'; readonly target: Expression })
  | (Span & {
      readonly kind: 'if'
      readonly condition: Expression
      readonly effects: readonly EffectSyntax[]
      readonly otherwise: readonly EffectSyntax[]
    })
  | (Span & {
      readonly kind: 'for'
      readonly binders: readonly Binder[]
      readonly where?: Expression
      readonly effects: readonly EffectSyntax[]
    })

export type Clause =
  | (Span & { readonly kind: 'pre'; readonly formula: Expression })
  | (Span & { readonly kind: 'post'; readonly effect: EffectSyntax })
  | (Span & { readonly kind: 'do'; readonly call: Call })
  | (Span & { readonly kind: 'by'; readonly performer: Expression })
  | (Span & { readonly kind: 'takes'; readonly what: 'victim' | 'exploit'; readonly condition?: Expression })

export interface Modifiers {
  readonly category?: Span & { readonly value: Category }
  readonly declared?: Span & { readonly value: 'static' | 'dynamic' }
}

export type MapResult =
  | { readonly kind: 'set' | 'value'; readonly set: Name }
  | { readonly kind: 'record'; readonly fields: readonly Binder[] }

export interface ComponentSyntax extends Span, Modifiers {
  readonly kind: 'set' | 'relation' | 'map'
  /** The word `set`, `relation` or `map`. */
  readonly keyword: Span
  readonly name: Name
  readonly within?: Name
  readonly columns: readonly Name[]
  readonly result?: MapResult
  readonly contents?: Expression
}

export interface CommandSyntax extends Span {
  readonly kind: 'command'
  readonly name: Name
  readonly internal: boolean
  readonly parameters: readonly Binder[]
  readonly clauses: readonly Clause[]
}

export interface FormulaSyntax extends Span {
  readonly kind: 'define' | 'constraint' | 'invariant' | 'leak'
  readonly name: Name
  readonly parameters: readonly Binder[]
  readonly formula: Expression
}

export interface Assignment extends Span {
  readonly target: Expression
  readonly value: Expression
}

export interface StateSyntax extends Span {
  readonly kind: 'state'
  readonly assignments: readonly Assignment[]
  readonly runs: readonly PlainRun[]
}

export interface HeaderSyntax extends Span {
  readonly kind: 'model'
  readonly name: Name
}

export type Item = HeaderSyntax | ComponentSyntax | CommandSyntax | FormulaSyntax | StateSyntax
