import { type Arg, type Condition, isMembership, type Literal } from '../../compile/conditions'
import { isFact, type Situation, situationOf } from './situation'

/** Situations with more states that may stand in for one, the boldest first. */
export type Widening = (exact: Situation) => Situation[]

/** The bolder ones need fewer situations, but more often take in a reachable state, and then fail. */
export const WIDENINGS: readonly Widening[] = [
  (exact): Situation[] => {
    const whole = essence(exact)
    return [...unrelatedParts(whole), whole]
  },
  (exact): Situation[] => [essence(exact)],
  (exact): Situation[] => [withoutMemberships(essence(exact))],
  (): Situation[] => [],
]

/** Leaves out each `forall`, and whoever merely exists: both pile up from step to step. */
function essence({ conditions }: Situation): Situation {
  const plain = conditions.filter(({ kind }) => kind === 'literal' || kind === 'same')
  const isInvolved = (variable: Arg): boolean => {
    const about = plain.filter(({ dynamic, free }) => dynamic && free.includes(variable))
    return about.length > 1 || about.some((each) => !isMembership(each))
  }
  return situationOf(plain.filter(({ free }) => free.every(isInvolved)))
}

/** The value of a map is not known to be in its set, so a situation that asks for that would never cover it. */
function withoutMemberships({ conditions }: Situation): Situation {
  return situationOf(conditions.filter((each) => !goesWithoutSaying(each, conditions)))
}

/** Whether it says that an entity is in a set, where another fact has that entity in a column of that set. */
function goesWithoutSaying(condition: Condition, conditions: readonly Condition[]): boolean {
  if (!isMembership(condition)) return false
  const hasIt = ({ relation, args }: Literal): boolean =>
    args.some(
      (arg, at) => arg === condition.args[0] && relation.table.columns[at] === condition.relation.table.component,
    )
  return conditions.some((other) => isFact(other) && !isMembership(other) && hasIt(other))
}

/** Groups of conditions that share no variable. Those about named entities alone stay together. */
function unrelatedParts({ conditions }: Situation): Situation[] {
  let groups: Condition[][] = []
  for (const condition of conditions) {
    const isRelated = ({ free }: Condition): boolean =>
      free.length + condition.free.length === 0 || free.some((arg) => condition.free.includes(arg))
    const joined = groups.filter((group) => group.some(isRelated))
    groups = [...groups.filter((group) => !joined.includes(group)), [...joined.flat(), condition]]
  }
  return groups.length > 1 ? groups.map(situationOf) : []
}
