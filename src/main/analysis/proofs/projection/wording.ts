import { printName } from '../../../../shared/language/print-formula'
import { isMembership, isVariable, type Literal } from '../../compile/conditions'
import { counted, listed } from '../../core/wording'
import type { Vertex } from '../../graph/vertices'
import { describePattern, nameOf } from '../../task/describe'
import type { Task } from '../../task/task'
import { featureOf, indexOfFeature } from './clauses'
import { type Feature, fromKey } from './features'
import type { Guard } from './guards'
import type { Transition } from './transitions'

export interface Refutation {
  readonly vertex: Vertex
  /** The vertex's clauses among the features. */
  readonly clauses: readonly Literal[]
  readonly features: readonly Feature[]
  readonly transitions: readonly Transition[]
  readonly states: number
}

const MOST_NAMED = 4

export function wordRefutation(refutation: Refutation, task: Task): string {
  return `${wordConclusion(refutation, task)}: ${wordExclusion(refutation) ?? wordSearch(refutation, task)}.`
}

function wordConclusion(refutation: Refutation, task: Task): string {
  const { operator, influences } = refutation.vertex
  const shown = refutation.clauses
  const texts = shown.map(
    ({ relation, args, positive }) => `\`${describePattern({ relation, row: args, positive }, task, operator)}\``,
  )
  // The clauses may well hold together for values that the vertex's other conditions rule out.
  const isRestricted = operator.conditions.some((each) => !each.dynamic && !isMembership(each) && each.free.length > 0)
  if (influences.length > 0 || isRestricted || texts.length < 2) {
    const subject = operator.command ? `${nameOf(operator)} can never run` : 'The leak cannot come about'
    return texts.length > 0 ? `${subject} with ${listed(texts)}` : subject
  }
  return wordHoldings(shown, task) ?? `${listed(texts)} never hold together`
}

/** `No User can hold a and b together`, where the clauses differ in nothing but one label. */
function wordHoldings(clauses: readonly Literal[], task: Task): string | undefined {
  const { relation, args } = clauses[0] as Literal
  const column = args.findIndex((arg, at) => clauses.some((other) => other.args[at] !== arg))
  const isAlike = (other: Literal): boolean =>
    other.relation === relation && other.args.every((arg, at) => (at === column ? !isVariable(arg) : arg === args[at]))
  const labels = (positive: boolean): string[] =>
    clauses
      .filter((each) => each.positive === positive)
      .map((each) => printName(task.store.atoms.name(each.args[column] as number)))
  if (column < 0 || args.length < 2 || !clauses.every(isAlike) || labels(true).length === 0) return undefined
  const [holder, further] = args.flatMap((arg, at) =>
    at === column ? [] : { arg, set: relation.table.columns[at]?.name },
  )
  const table = printName(relation.table.component.name)
  let subject = `No cell of ${table} can`
  if (holder && !further)
    subject = isVariable(holder.arg) ? `No ${holder.set} can` : `${printName(task.store.atoms.name(holder.arg))} cannot`
  else if (!args.some(isVariable)) return undefined
  const held = `${listed(labels(true))}${labels(true).length > 1 ? ' together' : ''}`
  return `${subject} hold ${held}${labels(false).length > 0 ? ` without ${listed(labels(false), 'or')}` : ''}`
}

function requiresClear(guard: Guard, bit: number): boolean {
  return typeof guard !== 'boolean' && (guard.clear & bit) !== 0
}

/** The plain case of two facts that shut each other out. */
function wordExclusion(refutation: Refutation): string | undefined {
  const shown = refutation.clauses
  if (shown.length !== 2 || shown.some(({ positive }) => !positive)) return undefined
  const [first, second] = shown.map((clause) => 1 << indexOfFeature(refutation.features, featureOf(clause))) as [
    number,
    number,
  ]
  const givers = refutation.transitions.filter(({ sets }) => sets & (first | second))
  if (givers.some(({ sets }) => sets & first && sets & second)) return undefined
  const rival = ({ sets }: Transition): number => (sets & first ? second : first)
  const checks = (giver: Transition): boolean => requiresClear(giver.guard, rival(giver))
  if (givers.length === 0) return 'they are nowhere together at the start, and no command gives either'
  if (givers.every(checks)) return 'each is given only where the other is absent'
  const isExclusive = givers.every((giver) => checks(giver) || (giver.clears & rival(giver)) !== 0)
  return isExclusive ? 'whatever gives one needs the other to be absent, or takes it away' : undefined
}

function wordSearch({ vertex, clauses, features, transitions, states }: Refutation, task: Task): string {
  const others = features
    .filter((feature) => indexOfFeature(clauses.map(featureOf), feature) < 0)
    .map(
      ({ relation, args }) =>
        `\`${describePattern({ relation, row: args.map(fromKey), positive: true }, task, vertex.operator)}\``,
    )
  const along = others.length > MOST_NAMED ? [counted(others.length, 'related fact')] : others
  const commands = new Set(transitions.map(({ vertex: { operator } }) => operator.command)).size
  const facts = `these facts${along.length > 0 ? ` and ${listed(along)}` : ''}`
  return `the ${counted(commands, 'command')} that could help can bring about ${counted(states, 'combination')} of ${facts}, and this is not one of them`
}
