import { tableOf } from '../../../../shared/model/lookup'
import {
  type Arg,
  eachLiteral,
  isVariable,
  type Literal,
  literal,
  type Query,
  variableAt,
} from '../../compile/conditions'
import { ANY, type Atom, type Row } from '../../core/atoms'
import type { Relation } from '../../core/relations'
import { patternOf } from '../../graph/needs'
import type { Slice } from '../../graph/slice'
import type { Task } from '../../task/task'
import type { Samples } from './samples'
import { isFact, type StateSet, stateSetOf } from './state-set'

const MOST_PATTERNS = 60
const MOST_NAMES = 4
const MOST_FACTS_PER_ATOM = 40

/** The kinds of dynamic fact that the slice reads, with a variable of its own in each gap, and the names that it uses. */
function vocabularyOf({ placed }: Slice): { patterns: Literal[]; names: Set<Atom> } {
  const patterns = new Map<string, Literal>()
  const names = new Set<Atom>()
  const note = ({ relation, args, dynamic }: Literal): void => {
    for (const arg of args) if (!isVariable(arg)) names.add(arg)
    const row = patternOf({ args }).map((atom, at) => (atom === ANY ? variableAt(at) : atom))
    if (dynamic) patterns.set(`${relation.table.component.name} ${relation.table.field} ${row}`, literal(relation, row))
  }
  for (const { operator } of placed) {
    const conditions = [...operator.conditions, ...operator.effects.flatMap(({ when }) => when?.conditions ?? [])]
    for (const condition of conditions) eachLiteral(condition, note)
  }
  return { patterns: [...patterns.values()].slice(0, MOST_PATTERNS), names }
}

/** For a `forall` with one variable, the members that its set has at the start, if they are very few: a secret's tag, say. */
export function namesFor({ locals, conditions }: Query, task: Task): Atom[] {
  const [variable, other] = locals
  const fact = conditions.filter(isFact).find(({ args }) => args.length > 1 && args.includes(variable as Arg))
  const set = other === undefined && fact?.relation.table.columns[fact.args.indexOf(variable as Arg)]
  const members = set ? task.store.relation(tableOf(set)) : undefined
  return members && members.count([ANY]) <= MOST_NAMES ? members.match([ANY]).map(({ row }) => row[0] as Atom) : []
}

/** The facts that hold beside an example of the premise and are about the same entities, or about those and one name. */
function companions(premise: Literal, example: Row, relations: readonly Relation[]): Literal[] {
  const termOf = (atom: Atom): Arg => premise.args[example.indexOf(atom)] ?? atom
  const entities = example.filter((_, at) => isVariable(premise.args[at] as Arg))
  return relations.flatMap((relation) => {
    const gaps = relation.table.columns.map(() => ANY)
    const isGlobal = gaps.length === 1 && relation.table.component.shape === 'function'
    const patterns = isGlobal ? [gaps] : entities.flatMap((atom) => gaps.map((_, at) => gaps.with(at, atom)))
    const rows = new Set(patterns.flatMap((pattern) => relation.match(pattern).slice(0, MOST_FACTS_PER_ATOM)))
    return [...rows]
      .map(({ row }) => literal(relation, row.map(termOf), false))
      .filter(({ args }) => args.filter((arg) => !isVariable(arg)).length <= 1)
      .filter(({ args }) => relation !== premise.relation || args.join() !== premise.args.join())
  })
}

/**
 * Likely invariants that working backwards would not come upon: that one fact always comes with another, and
 * that a name never appears in a column. No sample is in any of these sets of states.
 * Each batch is a function, so that one which is cut off can be run again.
 */
export function* guesses(slice: Slice, samples: Samples): Generator<() => StateSet[]> {
  const { patterns, names } = vocabularyOf(slice)
  const { atoms } = slice.task.store
  const relations = [...new Set(patterns.map(({ relation }) => relation))]
  const unseen = (stateSets: readonly StateSet[]): StateSet[] => stateSets.filter((each) => !samples.find(each))
  for (const premise of patterns) {
    yield () => {
      const seen = samples.find(stateSetOf([premise]))
      if (!seen) return [stateSetOf([premise])]
      const found = samples.at(seen, () =>
        companions(premise, premise.relation.match(patternOf(premise))[0]?.row as Row, relations),
      )
      const named = found.filter(({ args }) => !args.some((arg) => atoms.isInvented(arg)))
      const likely = named.filter((each) => !samples.find(stateSetOf([premise, each])))
      for (const { args } of likely) for (const arg of args) if (!isVariable(arg)) names.add(arg)
      return likely.map((each) => stateSetOf([premise, each]))
    }
  }
  for (const { relation, args } of patterns) {
    const isOfColumn = (name: Atom, at: number): boolean => {
      const set = relation.table.columns[at]
      return set !== undefined && isVariable(args[at] as Arg) && slice.task.store.relation(tableOf(set)).has([name])
    }
    const fixed = [...names].flatMap((name) =>
      args.flatMap((_, at) => (isOfColumn(name, at) ? [args.with(at, name)] : [])),
    )
    yield () => unseen(fixed.map((row) => stateSetOf([literal(relation, row)])))
  }
}
