import type { Category, Component } from '../model/model'

// Plain data throughout. In sentences, names and formulas stand between backticks.

export type Dynamics = 'static' | 'dynamic'

/** Phases 1 and 2 of the paper's workflow, for one model. */
export interface Tailoring {
  model: string
  components: Classification[]
  warnings: Warning[]
  acf: Acf
  definitions: SafetyDefinition[]
  accesses: Access[]
  /** What can change but is no part of the ACF, and so yields no definition. */
  outside: { component: string; field?: string }[]
}

export interface Suggestion<Value> {
  value: Value
  reason: string
}

/** Steps 1.1 and 1.2. `category` and `dynamics` are as declared, or else as suggested. */
export interface Classification {
  name: string
  shape: Component['shape']
  /** The declaration without its modifiers. */
  signature: string
  category: Category
  dynamics: Dynamics
  declared: { category?: Category; dynamics?: Dynamics }
  suggested: { category: Suggestion<Category>; dynamics: Suggestion<Dynamics> }
}

export interface Warning {
  kind: 'contradiction' | 'no-access-rule' | 'never-runs'
  message: string
  component?: string
  command?: string
}

/** Step 2.1: the disjunction of `conditions`, each the conjunction of its clauses. */
export interface Acf {
  commands: string[]
  /** Each distinct clause once. */
  clauses: AcfClause[]
  conditions: { signature: string; parameters: string[]; clauses: number[] }[]
}

export interface AcfClause {
  text: string
  dynamic: boolean
  /** The dynamic components and fields that it reads, such as `con.type`. */
  reads: string[]
  /** The AR components that it consults. */
  rules: string[]
  /** Where the clause calls a `define`: that definition's formula. */
  meaning?: string
}

export interface Relevance {
  /** False only where no sequence of commands can violate the definition, whatever is fixed. */
  relevant: boolean
  reason: string
}

export interface DefinitionVariable {
  name: string
  set: string
  /** Whether it stands for what holds a label or right, and `set` can gain members. */
  canBeNew: boolean
  /** False where it can only stand for something that has no name yet. */
  canBeFixed: boolean
}

/** What a leak is built from: one fact, with a variable for each of its columns. */
export interface Pattern {
  component: string
  field?: string
  shape: Component['shape']
  /** Whether the leak is that the fact comes to hold, or that it stops holding. */
  change: 'gain' | 'loss'
  variables: DefinitionVariable[]
  /** The variable that the definition is about: the `t` of (t)-safety. */
  target: number
  /** Whether entities that are created on the way count too. */
  simple: boolean
  /** Tells apart definitions whose variables have the same letter. */
  qualified: boolean
}

/** Steps 2.2 and 2.3. */
export interface SafetyDefinition extends Pattern, Relevance {
  name: string
  /** The definition as a plain question, with nothing fixed. */
  question: string
  /** The formula of its `leak`, with nothing fixed. */
  formula: string
  /** Some of the clauses that it comes from. */
  clauses: string[]
  /** The relevance with `simple` the other way, where that is a different question. */
  counterpart?: Relevance
}

/** Something that a subject may come to have: leave to run a command, or a row of a component. */
export interface Access {
  name: string
  kind: 'command' | 'fact'
  /** The first is taken for the subject. */
  variables: Pick<DefinitionVariable, 'name' | 'set'>[]
  /** Its condition as text, with a variable's position in each place where that stands. */
  template: (string | number)[]
}

/** How a definition or an access is narrowed or widened. */
export interface Refinement {
  /** A name for each variable that is fixed, by position. */
  values?: readonly (string | undefined)[]
  simple?: boolean
}

/** Phase 3: one of fDepSearch's five interfaces, as tailored to a model and a leak. */
export interface TailoredInterface {
  name: 'isLeaked' | 'createCDGSink' | 'createCDGSource' | 'buildPredSet' | 'assignParams'
  purpose: string
  lines: string[]
}
