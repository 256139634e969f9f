// Why a model's leak cannot happen, found by going back from it: which of its conditions can hold, and which commands
// would bring about one that cannot. Each "can" and "cannot" is a run of the engine.

import { printFormula } from '../../../shared/language/print'
import { tableOf } from '../../../shared/model/lookup'
import type { Command, Effect, Formula, Model, Term, Variable } from '../../../shared/model/model'
import { peel, subformulas } from '../../../shared/model/walk'
import { inWords, plural } from '../../../shared/reports/words'
import { bind, conjuncts, substitute, substituteTerms } from '../../../shared/tailoring/usage/substitute'
import type { Problem } from '../../families/policy'
import type { Barrier, Routing } from '../../families/routing'
import type { SharedBudget } from '../shared-budget'

const MOST_STEPS = 8
/** So that the steps further back, where the real obstacle is, get their turn. */
const MOST_STEPS_TO_ONE = 3
const SHARE_OF_ONE_RUN = 1 / 4

/** Some values for the variables make all the clauses true. */
interface Condition {
  readonly variables: readonly Variable[]
  readonly clauses: readonly Formula[]
}

/** A clause that never holds together with the static ones beside it. */
interface Unreached {
  readonly name: string
  readonly clause: Formula
  readonly beside: Condition
}

function canChange(formula: Formula): boolean {
  const inTerms = (terms: readonly Term[]): boolean =>
    terms.some((term) => term.kind === 'apply' && (term.table.component.dynamic || inTerms(term.args)))
  if (formula.kind === 'initially') return false
  if (formula.kind === 'call') return inTerms(formula.args) || canChange(formula.definition.body)
  if (formula.kind === 'equal') return inTerms([...formula.left, ...formula.right])
  if ('table' in formula) return formula.table.component.dynamic || inTerms(formula.args)
  return subformulas(formula).some(canChange)
}

/** Opens `exists` and defined names, so that the clauses are as small as they can be. */
function flattened({ variables, clauses }: Condition): Condition {
  const parts = clauses.flatMap(conjuncts).map((clause): Condition => {
    if (clause.kind === 'call')
      return flattened({
        variables: [],
        clauses: [substitute(clause.definition.body, bind(clause.definition.parameters, clause.args))],
      })
    if (clause.kind !== 'exists') return { variables: [], clauses: [clause] }
    const { variables: inner, body } = peel('exists', clause)
    const fresh = inner.map((variable) => ({ ...variable }))
    return flattened({ variables: fresh, clauses: [substitute(body, bind(inner, fresh.map(termOf)))] })
  })
  return {
    variables: [...variables, ...parts.flatMap((part) => part.variables)],
    clauses: parts.flatMap((part) => part.clauses),
  }
}

function termOf(variable: Variable): Term {
  return { kind: 'variable', variable }
}

/** The condition under which this effect of the command makes the clause true, if it can. */
function through(command: Command, effect: Effect, { clause, beside }: Unreached): Condition | undefined {
  if (clause.kind !== 'member' || effect.kind !== (clause.negated ? 'remove' : 'add')) return undefined
  if (!('table' in effect) || effect.table !== clause.table || command.parameters.some(({ isNew }) => isNew))
    return undefined
  const bindings = new Map<Variable, Term>()
  const equal: [Term, Term][] = []
  for (const [at, written] of effect.args.entries()) {
    const wanted = clause.args[at] as Term
    if (written.kind === 'element' && wanted.kind === 'element') {
      if (written.name !== wanted.name) return undefined
    } else if (written.kind === 'variable' && !bindings.has(written.variable)) bindings.set(written.variable, wanted)
    else equal.push([written, wanted])
  }
  const free = command.parameters.filter((parameter) => !bindings.has(parameter))
  const fresh = free.map(({ name, set }) => ({ name, set }))
  const memberships = [...bindings].flatMap(([{ set }, term]): Formula[] =>
    set.within ? [{ kind: 'member', table: tableOf(set), args: [term], negated: false }] : [],
  )
  for (const [at, parameter] of free.entries()) bindings.set(parameter, termOf(fresh[at] as Variable))
  const equalities = equal.map(
    ([left, right]): Formula => ({
      kind: 'equal',
      left: substituteTerms([left], bindings),
      right: [right],
      negated: false,
    }),
  )
  const pre = command.pre.map((each) => substitute(each, bindings))
  return flattened({
    variables: [...beside.variables, ...fresh],
    clauses: [...pre, ...memberships, ...equalities, ...beside.clauses],
  })
}

function mentions(part: unknown, variable: Variable): boolean {
  if (Array.isArray(part)) return part.some((each) => mentions(each, variable))
  const node = part as Record<string, unknown> | undefined
  const inner = ['args', 'left', 'right', 'body', 'parts', 'premise', 'conclusion']
  return typeof node === 'object' && (node.variable === variable || inner.some((key) => mentions(node[key], variable)))
}

export class Regression {
  private readonly reached = new Set<string>()
  private readonly steps: Barrier['steps'][number][] = []
  private readonly open: Unreached[] = []
  private leftOut = 0

  /** `whole` is the model before a what-if took commands out of it. */
  constructor(
    private readonly problem: Problem,
    private readonly whole: Model,
    private readonly routing: Routing,
    private readonly budget: SharedBudget,
  ) {}

  barrier(goal: string): Barrier {
    const { formula } = this.problem.leak
    const leak = flattened({ variables: [], clauses: [formula] })
    const [only, second] = leak.clauses.filter(canChange)
    const goals = [only && !second ? this.unreached(only, leak) : goal]
    if (!only || second) this.refuse(leak, '', goal)
    for (const target of this.open) this.goBackFrom(target)
    const rest =
      this.leftOut > 0
        ? ` At least ${plural(this.leftOut, 'more refused step')} ${this.leftOut === 1 ? 'is' : 'are'} not drawn.`
        : ''
    const summary = `The last steps that would lead to the leak, and why each cannot be taken. “Reached” lists only what they need.${rest}`
    return { reached: [...this.reached], steps: this.steps, goals, summary }
  }

  private goBackFrom(target: Unreached): void {
    const present = new Set(this.problem.model.commands.map(({ name }) => name))
    const ways = this.whole.commands.flatMap((command) => {
      const effects = command.internal
        ? []
        : command.stages.flatMap((stage) => (stage.kind === 'post' ? stage.effects : []))
      return effects
        .flatMap((effect) => through(command, effect, target) ?? [])
        .slice(0, 1)
        .map((condition) => ({ name: command.name, condition }))
    })
    if (ways.length === 0 && this.steps.length < MOST_STEPS + 2)
      this.steps.push({ needs: [], gives: [target.name], label: '', refusal: 'No sequence of steps brings it about.' })
    const most = Math.min(MOST_STEPS, this.steps.length + MOST_STEPS_TO_ONE)
    for (const { name, condition } of ways.sort((a, b) => Number(present.has(a.name)) - Number(present.has(b.name)))) {
      const label = this.routing.label?.(name) ?? name
      if (!present.has(name))
        this.steps.push({ needs: [], gives: [target.name], label, refusal: 'The what-if takes this step out.' })
      else if (this.steps.length >= most || this.budget.isSpent) this.leftOut++
      else this.refuse(condition, label, target.name)
    }
  }

  private refuse(condition: Condition, label: string, gives: string): void {
    this.steps.push({ ...this.refusalOf(condition, gives), gives: [gives], label })
  }

  private refusalOf(condition: Condition, gives: string): { needs: string[]; refusal: string } {
    const changing = condition.clauses.filter(canChange)
    const fixed = condition.clauses.filter((clause) => !canChange(clause))
    const can = (clauses: readonly Formula[]) => this.canHold({ ...condition, clauses: [...clauses, ...fixed] })
    const refused = (needs: string[], refusal: string) => ({ needs, refusal })
    if (fixed.length > 0 && can([]) === false) {
      const names = this.conflict(fixed, (some) => this.canHold({ ...condition, clauses: some })).map((clause) =>
        this.nameOf(clause),
      )
      return refused([], `It needs ${inWords(names)}, which is not so and cannot change.`)
    }
    const alone = changing.map((clause) => can([clause]))
    const held = changing.filter((_, at) => alone[at]).map((clause) => this.nameOf(clause))
    for (const name of held) this.reached.add(name)
    const lacking = changing[alone.indexOf(false)]
    if (lacking) {
      const name = this.unreached(lacking, condition)
      return refused(
        name === gives ? held : [...held, name],
        name === gives ? `It needs ${name} to hold already.` : `It needs ${name}, which never comes about.`,
      )
    }
    const together = changing.length > 1 ? can(changing) : alone[0]
    if (together === false) {
      const names = this.conflict(changing, can).map((clause) => this.nameOf(clause))
      return refused(held, `It needs ${inWords(names)}, which never hold together.`)
    }
    return refused(
      held,
      together
        ? 'Its conditions can hold, but it never brings this about.'
        : 'The proof rules it out. There was no time to find the condition that fails.',
    )
  }

  /** Fewest clauses that still cannot hold together. */
  private conflict(
    clauses: readonly Formula[],
    can: (some: readonly Formula[]) => boolean | undefined,
  ): readonly Formula[] {
    return clauses.reduce((kept, clause) => {
      const fewer = kept.filter((other) => other !== clause)
      return fewer.length > 0 && can(fewer) === false ? fewer : kept
    }, clauses)
  }

  private unreached(clause: Formula, { variables, clauses }: Condition): string {
    const plain = this.nameOf(clause)
    // The same words may stand for what another step can have, with other values.
    const name = this.reached.has(plain) ? `${plain}, as needed here` : plain
    if (!this.open.some((known) => known.name === name))
      this.open.push({ name, clause, beside: { variables, clauses: clauses.filter((each) => !canChange(each)) } })
    return name
  }

  private canHold({ variables, clauses }: Condition): boolean | undefined {
    if (this.budget.isSpent) return undefined
    const body: Formula = { kind: 'and', parts: clauses }
    const used = variables.filter((variable) => mentions(body, variable))
    const formula: Formula = used.length > 0 ? { kind: 'exists', variables: used, body } : body
    const { verdict } = this.budget
      .engineFor({ share: SHARE_OF_ONE_RUN })
      .analyse(this.problem.model, { name: 'condition', formula: distinctlyNamed(formula) })
    return verdict === 'unknown' ? undefined : verdict === 'unsafe'
  }

  private nameOf(clause: Formula): string {
    if (clause.kind === 'or' && this.routing.holding) return clause.parts.map((part) => this.nameOf(part)).join(' or ')
    const row = clause.kind === 'member' && clause.args.map((term) => (term.kind === 'element' ? term.name : undefined))
    const name = row && this.routing.holding?.(clause.table.component.name, row)?.name
    return name ? `${clause.negated ? 'not ' : ''}${name}` : printFormula(clause)
  }
}

/** A witness gives the values of the outer variables by name. */
function distinctlyNamed(formula: Formula): Formula {
  if (formula.kind !== 'exists') return formula
  const variables = formula.variables.map(({ set }, at) => ({ name: `v${at}`, set }))
  return { kind: 'exists', variables, body: substitute(formula.body, bind(formula.variables, variables.map(termOf))) }
}
