// task/ joins a compiled model to its solver and world, runs steps on it, and puts facts back into the model's words.

import { tableOf } from '../../../shared/model/lookup'
import type { Command, Formula, Model, NamedFormula, Parameter, Variable } from '../../../shared/model/model'
import { NameFlow } from '../../../shared/model/name-flow'
import { peel } from '../../../shared/model/walk'
import { CommandCompiler } from '../compile/commands'
import { type Arg, conjoin, type Operator, Slots, some } from '../compile/conditions'
import { EMPTY_SCOPE, FormulaCompiler } from '../compile/formulas'
import { PlainCommandCompiler } from '../compile/plain-commands'
import { Simplifier } from '../compile/simplify'
import { Store } from '../compile/store'
import { ANY, type Atom } from '../core/atoms'
import type { Budget } from '../core/budget'
import { Solver } from '../solve/solver'
import { World } from '../solve/world'

const MOST_LABELS = 12

/** A model made ready for the engine, with the one state that all methods take turns to change and restore. */
export class Task {
  readonly store: Store
  readonly solver: Solver
  readonly world: World
  /** Counts of work done, for the result. */
  readonly counts = new Map<string, () => number>()
  private readonly operators = new Map<Command, Operator | null>()
  private readonly plain = new Map<readonly Parameter[], PlainCommandCompiler>()
  private readonly formulas = new Map<Operator, Formula>()
  private flow?: NameFlow
  private leakVariables: readonly Variable[] = []

  constructor(
    readonly model: Model,
    readonly budget: Budget,
    counts?: Store['counts'],
  ) {
    this.store = new Store(model, counts)
    this.solver = new Solver(budget)
    this.world = new World(this.solver, this.store.atoms)
  }

  /** How many members the largest set has at the start. */
  get largestSet(): number {
    const { components, start } = this.model
    const sets = components.filter(({ shape }) => shape === 'set')
    return sets.reduce((most, set) => Math.max(most, start.get(tableOf(set))?.estimate([undefined]) ?? 0), 0)
  }

  /** The members of the small sets, such as rights and roles. */
  labels(): Atom[] {
    return this.model.components
      .filter(({ shape }) => shape === 'set')
      .map((set) => this.store.relation(tableOf(set)))
      .flatMap((set) => (set.count([ANY]) <= MOST_LABELS ? set.match([ANY]) : []))
      .map(({ row }) => row[0] as Atom)
  }

  /** Compiled on first use, since a question may touch few of the commands. Nothing where it can never run. */
  operator(command: Command): Operator | undefined {
    const known = this.operators.get(command)
    if (known !== undefined) return known ?? undefined
    const flow = (): NameFlow => (this.flow ??= new NameFlow(this.model))
    const operator = this.compilePlain(command) ?? new CommandCompiler(this.store, this.budget, flow).compile(command)
    this.operators.set(command, operator ?? null)
    return operator
  }

  /** Every command that can be an input. */
  allOperators(): Operator[] {
    return this.model.commands.flatMap((command) => (command.internal ? [] : (this.operator(command) ?? [])))
  }

  /** The leak as the precondition of an operator that does nothing. */
  goal(leak: NamedFormula): Operator {
    this.leakVariables = peel('exists', leak.formula).variables
    return this.condition(leak.formula)
  }

  /** An operator that can run just where the formula holds. */
  condition(formula: Formula): Operator {
    const slots = new Slots()
    const formulas = new FormulaCompiler(this.store, slots)
    const { variables, body } = peel('exists', formula)
    const members = formulas.quantify(variables, EMPTY_SCOPE)
    const query = conjoin([members, formulas.compile(body, members.scope)])
    const goal = { ...query, args: members.args, fresh: [], effects: [], slots: slots.count }
    const simple = new Simplifier(slots, this.budget).operator(goal) ?? { ...goal, locals: [], conditions: [some([])] }
    this.formulas.set(simple, formula)
    return simple
  }

  /** The same condition as another task of this model has compiled. */
  restate(condition: Operator, other: Task): Operator {
    return this.condition(other.formulas.get(condition) as Formula)
  }

  /** What the model calls a variable of the operator. */
  variableName({ command, args }: Operator, variable: Arg): string | undefined {
    return (command?.parameters ?? this.leakVariables)[args.indexOf(variable)]?.name
  }

  private compilePlain(command: Command): Operator | undefined {
    if (this.model.constraints.length > 0) return undefined
    let compiler = this.plain.get(command.parameters)
    if (!compiler) {
      compiler = new PlainCommandCompiler(this.store, command.parameters)
      this.plain.set(command.parameters, compiler)
    }
    return compiler.compile(command)
  }
}
