// Which commands can ever run, if nothing is ever taken away and variables may stand for anything: a delete relaxation.
// It allows more than the model does, so a command that it rules out can truly never run.

import { fits, type Pattern } from '../../../shared/model/facts'
import { supersets, tableOf } from '../../../shared/model/lookup'
import type { Command, Effect, Formula, Model, Table, Term } from '../../../shared/model/model'

function patternOf(terms: readonly Term[]): Pattern {
  return terms.map((term) => (term.kind === 'element' ? term.name : undefined))
}

class PossibleFacts {
  private readonly added = new Map<Table, Pattern[]>()
  private readonly atStart = new Map<Table, Map<string, boolean>>()

  constructor(private readonly model: Model) {}

  add(table: Table, pattern: Pattern): void {
    const tables = table.component.shape === 'set' ? supersets(table.component).map(tableOf) : [table]
    for (const each of tables) {
      const known = this.added.get(each) ?? []
      if (!known.some((other) => other.every((name, at) => name === pattern[at])))
        this.added.set(each, [...known, pattern])
    }
  }

  has(table: Table, pattern: Pattern): boolean {
    const meets = (other: Pattern): boolean =>
      fits(
        other.map((name, at) => name ?? pattern[at] ?? ''),
        pattern,
      )
    return this.isAtStart(table, pattern) || (this.added.get(table)?.some(meets) ?? false)
  }

  private isAtStart(table: Table, pattern: Pattern): boolean {
    const known = this.atStart.get(table) ?? new Map<string, boolean>()
    this.atStart.set(table, known)
    const key = JSON.stringify(pattern)
    if (!known.has(key)) {
      const facts = this.model.start.get(table)
      const isUnlisted = facts?.estimate(pattern) === Number.POSITIVE_INFINITY
      known.set(key, isUnlisted || facts?.match(pattern)[Symbol.iterator]().next().done === false)
    }
    return known.get(key) as boolean
  }

  mayHold(formula: Formula): boolean {
    if (formula.kind === 'and') return formula.parts.every((part) => this.mayHold(part))
    if (formula.kind === 'or') return formula.parts.some((part) => this.mayHold(part))
    if (formula.kind === 'exists') return this.mayHold(formula.body)
    if (formula.kind === 'call') return this.mayHold(formula.definition.body)
    if (formula.kind === 'member') return formula.negated || this.has(formula.table, patternOf(formula.args))
    if (formula.kind !== 'equal' || formula.negated) return true
    return formula.left.every(
      (term, at) => term.kind !== 'apply' || this.has(term.table, patternOf([...term.args, formula.right[at] as Term])),
    )
  }

  run({ parameters, stages }: Command): void {
    for (const { set, isNew } of parameters) if (isNew) this.add(tableOf(set), [undefined])
    for (const stage of stages) {
      if (stage.kind === 'do') this.run(stage.command)
      else for (const effect of stage.effects) this.apply(effect)
    }
  }

  private apply(effect: Effect): void {
    if (effect.kind === 'for') for (const each of effect.effects) this.apply(each)
    else if (effect.kind === 'add') this.add(effect.table, patternOf(effect.args))
    else if (effect.kind === 'assign')
      for (const [at, table] of effect.tables.entries())
        this.add(table, patternOf([...effect.args, effect.values[at] as Term]))
  }
}

export function runnableCommands(model: Model): string[] {
  const facts = new PossibleFacts(model)
  const waiting = new Set(model.commands.filter(({ internal }) => !internal))
  const runnable: string[] = []
  for (let before = -1; before < runnable.length; ) {
    before = runnable.length
    for (const command of waiting) {
      const hasArguments = command.parameters.every(({ set, isNew }) => isNew || facts.has(tableOf(set), [undefined]))
      if (!hasArguments || !command.pre.every((clause) => facts.mayHold(clause))) continue
      waiting.delete(command)
      runnable.push(command.name)
      facts.run(command)
    }
  }
  return runnable
}
