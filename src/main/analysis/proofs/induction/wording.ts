import type { Proof } from '../../../../shared/api/result'
import { printName } from '../../../../shared/language/print-formula'
import { type Arg, type Condition, isVariable, type Query } from '../../compile/conditions'
import type { Task } from '../../compile/task'
import { counted } from '../../core/wording'
import { describeNamedClaim } from '../../graph/describe'
import type { Vertex } from '../../graph/vertices'
import { firstReasons } from '../explain'
import { goesWithoutSaying, isFact, type Situation } from './situation'

const METHOD = 'induction'

export function explainInduction(situations: readonly Situation[], leftOut: readonly Vertex[], task: Task): Proof {
  const claims = situations.map((each) => () => `It never happens that \`${new Printer(task).query(each)}\`.`)
  const reasons = firstReasons([...claims, ...leftOut.flatMap(({ refutation }) => refutation ?? [])])
  const [first = 'The leak contradicts itself or the static part of the model.'] = reasons
  const however = 'however many entities are created'
  const argument =
    situations.length > 1
      ? `It is one of ${counted(situations.length, 'situation')} that the leak could arise from. None holds at the start, and no command leads into them from outside, ${however}.`
      : `That is not so at the start, and no command can make it so, ${however}.`
  const explanation = situations.length > 0 ? `${first} ${argument}` : first
  return { method: METHOD, explanation, ...(reasons.length > 1 && { reasons }) }
}

/** Names variables after their sets: `s`, `s2`, `o`. */
class Printer {
  private readonly names = new Map<Arg, string>()

  constructor(private readonly task: Task) {}

  query({ conditions }: Query): string {
    for (const { relation, args } of conditions.filter(isFact)) {
      args.forEach((arg, at) => void this.term(arg, relation.table.columns[at]?.name ?? relation.table.component.name))
    }
    const shown = conditions.filter((each) => !goesWithoutSaying(each, conditions))
    const inOrder = [...shown.filter(isFact), ...shown.filter((each) => !isFact(each))]
    return inOrder.map((each) => this.condition(each)).join(' and ') || 'true'
  }

  private condition(condition: Condition): string {
    if (condition.kind === 'same')
      return condition.args.map((arg) => this.term(arg)).join(condition.positive ? ' = ' : ' != ')
    if (condition.kind === 'literal') {
      const { relation, args, positive } = condition
      return describeNamedClaim({ relation, row: args, positive }, this.task, (arg) => this.term(arg))
    }
    const options = condition.queries.map((query) => {
      const body = this.query(query)
      return query.locals.length > 0 ? `exists ${query.locals.map((arg) => this.term(arg)).join(', ')} | ${body}` : body
    })
    return `${condition.kind === 'none' ? 'not ' : ''}(${options.join(' or ')})`
  }

  private term(arg: Arg, set = 'x'): string {
    if (!isVariable(arg)) return printName(this.task.store.atoms.name(arg))
    if (!this.names.has(arg)) this.names.set(arg, this.unusedName(/^\p{L}/u.exec(set)?.[0].toLowerCase() ?? 'x'))
    return this.names.get(arg) as string
  }

  private unusedName(letter: string): string {
    const taken = [...this.names.values()]
    for (let count = 1; ; count++) {
      const name = count === 1 ? letter : letter + count
      if (!taken.includes(name) && !this.task.store.atoms.has(name)) return name
    }
  }
}
