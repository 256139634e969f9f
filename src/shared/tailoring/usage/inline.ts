import { losingWith, subsets, supersets, tableOf } from '../../model/lookup'
import type { Command, Component, Effect, Formula, Model, Parameter, Table, Term } from '../../model/model'
import { createdBy } from '../../model/walk'
import { type Read, readsOf, readsOfTerms } from './reads'
import { type Bindings, bind, conjuncts, NO_BINDINGS, substitute, substituteTerms } from './substitute'

export interface Write {
  readonly kind: 'create' | 'add' | 'remove' | 'assign'
  readonly table: Table
  /** For an assignment, the arguments and then the value. */
  readonly row: readonly Term[]
}

/**
 * A command with every `do` put in its place, in terms of its own parameters. The order of stages is
 * gone: a clause of a called command may be judged after some of the writes.
 */
export interface Inlined {
  readonly command: Command
  /** The membership of each parameter in its set, and each conjunct of each `pre`. */
  readonly clauses: Formula[]
  /** So many of the clauses are its own, and are judged before anything changes. */
  readonly ownClauses: number
  readonly writes: Write[]
  readonly destroyed: Term[]
  /** What its effects and the arguments of its calls read. */
  readonly effectReads: Read[]
  readonly callees: Command[]
}

const memberships = new WeakMap<Formula, Parameter>()
const ownMemberships = new WeakMap<Parameter, Formula>()

/** Whether the clause is no `pre`, but says that a parameter is in its set. */
export function isMembership(clause: Formula): boolean {
  return memberships.has(clause)
}

export function isFresh(term: Term): boolean {
  return term.kind === 'variable' && (term.variable as Parameter).isNew === true
}

/** All that bears on whether the command runs and on what it does. */
export function needsOf({ clauses, effectReads }: Inlined): Read[] {
  return [...clauses.flatMap(readsOf), ...effectReads]
}

function membership(parameter: Parameter, bindings: Bindings): Formula {
  const given = bindings.get(parameter)
  const shared = given ? undefined : ownMemberships.get(parameter)
  if (shared) return shared
  const args = [given ?? ({ kind: 'variable', variable: parameter } as const)]
  const clause: Formula = { kind: 'member', table: tableOf(parameter.set), args, negated: false }
  memberships.set(clause, parameter)
  if (!given) ownMemberships.set(parameter, clause)
  return clause
}

function clausesOf({ parameters, pre }: Command, bindings: Bindings): Formula[] {
  const clauses: Formula[] = []
  for (const parameter of parameters) {
    const given = bindings.get(parameter)
    const goesWithoutSaying = given?.kind === 'variable' && supersets(given.variable.set).includes(parameter.set)
    if (!parameter.isNew && !goesWithoutSaying) clauses.push(membership(parameter, bindings))
  }
  for (const clause of pre) for (const part of conjuncts(substitute(clause, bindings))) clauses.push(part)
  return clauses
}

export function inline(model: Model, command: Command): Inlined {
  const clauses = clausesOf(command, NO_BINDINGS)
  const ownClauses = clauses.length
  const inlined: Inlined = { command, clauses, ownClauses, writes: [], destroyed: [], effectReads: [], callees: [] }
  addStages(model, inlined, command, NO_BINDINGS)
  return inlined
}

function addStages(model: Model, into: Inlined, command: Command, bindings: Bindings): void {
  for (const variable of createdBy(command)) {
    addToSet(into, 'create', variable.set, substituteTerms([{ kind: 'variable', variable }], bindings))
  }
  for (const stage of command.stages) {
    if (stage.kind === 'post') {
      for (const effect of stage.effects) addEffect(model, into, effect, bindings)
      continue
    }
    const args = substituteTerms(stage.args, bindings)
    const inner = bind(stage.command.parameters, args)
    into.callees.push(stage.command)
    into.effectReads.push(...readsOfTerms(args))
    for (const clause of clausesOf(stage.command, inner)) into.clauses.push(clause)
    addStages(model, into, stage.command, inner)
  }
}

function addToSet(into: Inlined, kind: 'create' | 'add', set: Component, row: readonly Term[]): void {
  for (const outer of supersets(set)) if (outer.dynamic) into.writes.push({ kind, table: tableOf(outer), row })
}

function addEffect(model: Model, into: Inlined, effect: Effect, bindings: Bindings): void {
  const resolve = (terms: readonly Term[]): readonly Term[] => {
    const resolved = substituteTerms(terms, bindings)
    into.effectReads.push(...readsOfTerms(resolved))
    return resolved
  }
  if (effect.kind === 'for') {
    into.effectReads.push(
      ...readsOf(substitute({ kind: 'exists', variables: effect.variables, body: effect.where }, bindings)),
    )
    for (const each of effect.effects) addEffect(model, into, each, bindings)
  } else if (effect.kind === 'destroy') into.destroyed.push(...resolve([effect.entity]))
  else if (effect.kind === 'clear') {
    for (const table of effect.tables.flatMap((each) => losingWith(model.components, each))) {
      const any = (set: Component): Term => ({ kind: 'variable', variable: { name: '_', set, isBlank: true } })
      into.writes.push({
        kind: 'remove',
        table,
        row: resolve(table.columns.map((set, at) => effect.pattern[at] ?? any(set))),
      })
    }
  } else if (effect.kind === 'assign') {
    const [args, values] = [resolve(effect.args), resolve(effect.values)]
    for (const [field, table] of effect.tables.entries()) {
      into.writes.push({ kind: 'assign', table, row: [...args, values[field] as Term] })
    }
  } else {
    const { kind, table } = effect
    const row = resolve(effect.args)
    if (table.component.shape !== 'set') into.writes.push({ kind, table, row })
    else if (kind === 'add') addToSet(into, kind, table.component, row)
    else
      for (const set of subsets(model.components, table.component)) into.writes.push({ kind, table: tableOf(set), row })
  }
}
