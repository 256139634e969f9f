import type { Question } from '../../../../shared/api/question'
import { withOnlyCuts } from '../../../../shared/api/repair'
import type { Transition } from '../../../../shared/api/result'
import type { Engine } from '../../../../shared/model/engine'
import { groupBy } from '../../collections'
import type { Barrier } from '../../routing'
import { nameOf } from '../binary/policy-db'
import type { Goal } from '../questions/goal'
import { resolveScenario, type Scenario, typesNamed } from '../questions/scenario'
import { typeEdges } from '../rulebook/type-edges'
import type { RuleIndex } from '../rules/rule-index'
import { counted } from '../rules/wording'
import type { Label } from '../semantics/machine'
import { TypesMachine } from '../semantics/types-machine'
import type { TypeSpace } from './type-space'

const MOST_REFUSED = 4
const CUT = 'The what-if takes away what it needs.'

type Step = Barrier['steps'][number]

/** The types in which a process may have the goal, as far as the type rules of `scenario` go. */
function goalTypes(scenario: Scenario, goal: Goal): string[] {
  const { db } = scenario.index
  const values = (): readonly number[] => {
    if (goal.kind === 'holds') return new TypesMachine(scenario).possibleHolders(goal)
    if (goal.kind === 'becomes')
      return goal.types.size > 0 ? goal.types.values() : typesNamed(scenario.index, goal.name)
    const roles = [...goal.roles, ...goal.users.flatMap((user) => db.users.byValue[user]?.roles.values() ?? [])]
    return [...goal.types.values(), ...roles.flatMap((role) => db.roles.byValue[role]?.types.values() ?? [])]
  }
  return values().map((type) => nameOf(db.types, type))
}

/** For each type outside what is reached, its first step on a shortest way to a goal. Nearest first. */
function waysOn(
  edges: readonly Transition[],
  goals: readonly string[],
  isReached: (type: string) => boolean,
): Map<string, Transition | undefined> {
  const into = groupBy(edges, ({ to }) => to)
  const ways = new Map<string, Transition | undefined>(
    goals.filter((type) => !isReached(type)).map((type) => [type, undefined]),
  )
  for (const type of ways.keys())
    for (const edge of into.get(type) ?? [])
      if (!ways.has(edge.from) && !isReached(edge.from)) ways.set(edge.from, edge)
  return ways
}

function sentence(obstacles: readonly string[] = []): string | undefined {
  const text = obstacles.join('; ')
  return text ? `${text}${text.endsWith(';') ? '' : '.'}` : undefined
}

/** The steps out of what is reached that the type rules have, with no cut made and any booleans, and why each is refused. */
export function barrierOf(whole: RuleIndex, question: Question, space: TypeSpace, engine: Engine): Barrier {
  const { scenario, goal } = space
  const { machine, states, unknown } = space.survey(engine)
  const reached = new Map<string, Label>()
  for (const { label } of states) if (!reached.has(machine.typeOf(label))) reached.set(machine.typeOf(label), label)
  const plain: Question = { ...withOnlyCuts(question, []), semantics: 'types', booleans: undefined }
  const name = question.reach ?? question.access ?? goal.name
  const goals = goalTypes(resolveScenario(whole, plain), goal)
  const edges = unknown ? [] : typeEdges(whole, { ...plain, snapshot: undefined })
  const ways = waysOn(edges, goals, (type) => reached.has(type))
  const nearness = new Map([...ways.keys()].map((type, at) => [type, at]))
  const leaving = edges
    .filter(({ from, to }) => reached.has(from) && ways.has(to))
    .sort((a, b) => (nearness.get(a.to) as number) - (nearness.get(b.to) as number))
  const holders = goal.kind === 'holds' ? goals.filter((type) => reached.has(type)) : []

  const numberOf = (type: string | null): number | undefined => scenario.index.db.types.byName.get(type ?? '')?.value
  const steps: Step[] = holders.slice(0, MOST_REFUSED).map((type) => ({
    needs: [type],
    gives: [name],
    label: `${type} using it`,
    refusal: (goal.kind === 'holds' && sentence(machine.holdingObstacles?.(reached.get(type) as Label, goal))) || CUT,
  }))
  for (const { from, to, via } of leaving.slice(0, MOST_REFUSED - steps.length)) {
    const isThere = [to, via].every((type) => type === null || scenario.present.has(numberOf(type) as number))
    const obstacles = isThere
      ? machine.stepObstacles?.(reached.get(from) as Label, numberOf(to) as number, numberOf(via))
      : []
    const refusal =
      sentence(obstacles) ??
      (scenario.files && via && !scenario.fileTypes.has(numberOf(via) as number)
        ? `The snapshot has no file of ${via}.`
        : CUT)
    const way = [from, to]
    for (let edge = ways.get(to); edge; edge = ways.get(edge.to)) way.push(edge.to)
    steps.push({
      needs: [from],
      gives: [name],
      label: way.join(' → '),
      refusal: way.length > 2 ? `At ${to}: ${refusal}` : refusal,
    })
  }
  const count = leaving.length + holders.length
  const region = `The start can be in ${unknown ? 'at least ' : ''}${counted(reached.size, 'type')}.`
  if (count > 0) {
    const shown = count > MOST_REFUSED ? ` The ${MOST_REFUSED} nearest the goal are drawn.` : ''
    const summary = `${region} The type rules have ${counted(count, 'step')} from there towards the goal, and ${count === 1 ? 'it' : 'each'} is refused.${shown}`
    return { reached: [...reached.keys()], steps, goals: [name], summary }
  }
  const refusal = unknown
    ? 'The proof rules out every way there.'
    : `No type rule leads from these to ${ways.size === 1 ? 'the one type' : `any of the ${counted(ways.size, 'type')}`} that can get there.`
  const isRuledOut = !unknown && goals.some((type) => reached.has(type))
  const none = {
    needs: [],
    gives: [name],
    label: '',
    refusal: isRuledOut
      ? 'Some of these types could have it, but in no context that is reached.'
      : ways.size === 0 && !unknown
        ? 'No rule gives it to any type.'
        : refusal,
  }
  return { reached: [...reached.keys()], steps: [none], goals: [name], summary: region }
}
