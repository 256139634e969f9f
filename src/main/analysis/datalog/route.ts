import type { Derivation, DerivationTrace, DerivedStep } from '../../../shared/model/derivation'
import { FactList } from '../../../shared/model/facts'
import { startRows, supersets, tableOf, withStart } from '../../../shared/model/lookup'
import type { Fact } from '../../../shared/model/model'
import { replay } from '../../../shared/model/replay'
import { peel } from '../../../shared/model/walk'
import { type Binding, resolveAll } from '../compile/conditions'
import { ANY, type Atom } from '../core/atoms'
import { sameRow } from '../core/row-map'
import { Names } from '../task/names'
import { effortOf, stepsIn, withoutSteps } from './costs'
import type { Ground, Predicate } from './predicate'
import type { Program } from './program'
import type { Rule } from './rule'

/** One use of a rule on a route. */
export interface Application {
  readonly rule: Pick<Rule, 'heads' | 'step' | 'cost' | 'negates' | 'isInexact'>
  readonly binding: Binding
  readonly premises: readonly Ground[]
  /** What later applications take from it. */
  readonly supplies: readonly Ground[]
}

/** Each application comes after those that it builds on. The last one is the leak's. */
export type Route = readonly Application[]

export function costOf(route: Route): number {
  return route.reduce((sum, { rule }) => sum + rule.cost, 0)
}

export function headsOf(rule: Application['rule'], binding: Binding): Ground[] {
  return rule.heads.map(({ predicate, args }) => ({ predicate, row: resolveAll(args, binding) }))
}

export function isAmong(facts: readonly Ground[], { predicate, row }: Ground): boolean {
  return facts.some((fact) => fact.predicate === predicate && sameRow(fact.row, row))
}

/** The facts as the program has them. A member of a set is one of the sets around it too. */
export function groundsOf({ relaxation, task: { store } }: Program, facts: readonly Fact[]): Ground[] {
  return facts.flatMap(({ table, row }) => {
    const atoms = row.map((name) => store.atoms.intern(name))
    const tables =
      table.component.shape === 'set'
        ? supersets(table.component)
            .filter(({ dynamic }) => dynamic)
            .map(tableOf)
        : [table]
    return tables.map((each) => ({ predicate: relaxation.predicate(store.relation(each)), row: atoms }))
  })
}

/**
 * Whether the steps can really be taken in this order. They can where none of them takes anything away or adds what a
 * later one needs to be absent. Otherwise the reference interpreter decides.
 */
export function isReal(program: Program, given: readonly Ground[], route: Route, isInexact: boolean): boolean {
  const added = new Set(given.map(({ predicate }) => predicate))
  const clashes = ({ rule }: Application): boolean =>
    rule.isInexact || [...rule.negates].some((each) => added.has(each))
  let isInDoubt = isInexact
  for (const application of route) {
    const { step } = application.rule
    if (!step) continue
    isInDoubt ||= clashes(application)
    for (const predicate of program.additions.get(step.command) ?? []) added.add(predicate)
  }
  if (!isInDoubt && !route.some((application) => !application.rule.step && clashes(application))) return true

  const { model, leak } = program.problem
  const facts = given.map((ground) => factOf(ground, (atom) => program.task.store.atoms.name(atom)))
  const start = [...new Set(facts.map(({ table }) => table))].map((table) => {
    const own = startRows(model, table)
    return [
      table,
      new FactList([...own, ...facts.flatMap((fact) => (fact.table === table ? [fact.row] : []))]),
    ] as const
  })
  const { steps, leaked } = traceOf(program, route)
  const outcome = replay(withStart(model, start), leak, steps, leaked)
  // An earlier step may also change which of a command's `takes` holds.
  return outcome.valid && outcome.steps.every(({ takes = 'nothing' }, at) => takes === steps[at]?.takes)
}

export function factOf({ predicate, row }: Ground, name: (atom: Atom) => string): Fact {
  return { table: predicate.table, row: row.map(name) }
}

/** A route that works, and the least that any route to its goal could cost. */
export interface Proven {
  readonly route: Route
  readonly floor: number
  /** No route has fewer steps, whatever it takes. */
  readonly fewestSteps?: number
}

export function derivationOf(program: Program, { route, floor, fewestSteps = 0 }: Proven): Derivation {
  const cost = costOf(route)
  return {
    ...effortOf(cost),
    isCheapest: withoutSteps(cost) <= withoutSteps(floor),
    isShortest: cost <= floor,
    hasFewestSteps: stepsIn(cost) <= Math.max(1, fewestSteps),
    trace: () => traceOf(program, route),
  }
}

/** What a fact on a route comes down to: facts of the model's tables, and the step that gave it, if one did. */
interface Origin {
  readonly predicate: Predicate
  readonly key: string
  readonly facts: readonly Fact[]
  readonly step?: { readonly gives: Fact[] }
}

export function traceOf({ task, problem, leak, goal }: Program, route: Route): DerivationTrace {
  const names = new Names(task)
  const name = (atom: Atom): string => (atom === ANY ? '_' : names.of(atom))
  const origins: Origin[] = []
  const originOf = (ground: Ground): Origin => {
    const key = `${ground.row}`
    const known = origins.findLast((each) => each.predicate === ground.predicate && each.key === key)
    if (known) return known
    origins.push({
      predicate: ground.predicate,
      key,
      facts: ground.predicate.kind === 'table' ? [factOf(ground, name)] : [],
    })
    return origins.at(-1) as Origin
  }
  const steps: DerivedStep[] = []
  let needs: Fact[] = []
  for (const { rule, binding, premises, supplies } of route) {
    const input = rule.step && names.input({ command: rule.step.command, args: resolveAll(rule.step.args, binding) })
    const used = premises.map(originOf)
    needs = [...new Set(used.flatMap(({ facts }) => facts))]
    const own = input && rule.step && { ...input, takes: rule.step.takes, needs, gives: [] as Fact[] }
    if (own) steps.push(own)
    // An effect under a static condition has a rule of its own, whose one premise is its step.
    const step = own || used.find((each) => each.step && each.facts.length === 0)?.step
    for (const ground of supplies) {
      const isFact = ground.predicate.kind === 'table'
      const facts = isFact ? [factOf(ground, name)] : own ? [] : needs
      if (isFact) step?.gives.push(...facts)
      origins.push({ predicate: ground.predicate, key: `${ground.row}`, facts, step: own || undefined })
    }
  }
  const last = route.at(-1) as Application
  const values = resolveAll(leak.args, last.binding)
  const endsInLeak = last.supplies.some(({ predicate }) => predicate === goal)
  const { variables } = endsInLeak ? peel('exists', problem.leak.formula) : { variables: [] }
  return {
    steps,
    needs,
    leaked: Object.fromEntries(variables.map((each, at) => [each.name, name(values[at] as Atom)])),
  }
}
