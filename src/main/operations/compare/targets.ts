// Two policies with no start given, compared on who can get each of an audit's targets.

import type { AnswerPair } from '../../../shared/api/comparison'
import type { Question } from '../../../shared/api/question'
import type { Unknown } from '../../../shared/api/result'
import { inWords } from '../../../shared/reports/words'
import type { Actors, Target, Way, Ways } from '../../families/actors'
import type { SharedBudget } from '../shared-budget'
import { pairOf } from './answers'
import { type Outline, onBoth, type Sides } from './side'

const MOST_WITNESSES = 4

interface Had {
  readonly actor: string
  readonly target: Target
  readonly way: Way
}

interface Survey {
  readonly actors: Actors
  readonly had: ReadonlyMap<string, Had>
  readonly undecided: ReadonlySet<string>
  readonly unknown?: Unknown
}

function keyOf(actor: string, { id }: Target): string {
  return `${actor} → ${id}`
}

function survey(actors: Actors, budget: SharedBudget, share: number): Survey {
  const engine = budget.engine(share)
  const ordinary = actors.all.filter(({ isPrivileged }) => !isPrivileged).map(({ name }) => name)
  const [had, undecided] = [new Map<string, Had>(), new Set<string>()]
  let unknown: Unknown | undefined
  const { found: targets } = actors.targets()
  actors.expect?.(targets.map(({ aims }) => aims))
  for (const target of targets) {
    const ways = actors.waysTo?.(target.aims, engine, new Set(target.sources ?? ordinary)) as Ways
    for (const [actor, way] of ways.found) had.set(keyOf(actor, target), { actor, target, way })
    for (const actor of ways.undecided) undecided.add(keyOf(actor, target))
    unknown ??= ways.unknown
  }
  return { actors, had, undecided, unknown }
}

/** Whoever comes to get everything, or ceases to, is named for that alone. */
function surplus(some: Survey, others: Survey): Had[] {
  const found = [...some.had]
    .filter(([key]) => !others.had.has(key) && !others.undecided.has(key))
    .map(([, had]) => had)
  const almighty = new Set(found.filter(({ target }) => target.worth === 'everything').map(({ actor }) => actor))
  return found.filter(({ actor, target }) => target.worth === 'everything' || !almighty.has(actor))
}

function sentenceOn(changed: readonly Had[], can: string): string[] {
  const targets = [...new Set(changed.map(({ target }) => target))]
  return targets.map((target) => {
    const actors = changed.filter((each) => each.target === target).map(({ actor }) => actor)
    return `${inWords(actors)} ${can} ${target.phrase}.`
  })
}

/** For policies whose actors have `waysTo`. */
export function compareTargets(sides: Sides, question: Question, budget: SharedBudget): Outline {
  const surveys = onBoth(sides, ({ name, policy }, isLast) => {
    budget.phase = `Finding who can get what in ${name}`
    return survey(policy.actors?.(question) as Actors, budget, isLast ? 0.9 : 0.45)
  })
  const { older, newer } = surveys
  const [gained, lost] = [surplus(newer, older), surplus(older, newer)]
  const pairFor = ({ actor, target, way: { aim } }: Had): AnswerPair => {
    const [was, is] = (['older', 'newer'] as const).map((side) =>
      surveys[side].actors.all.some(({ name }) => name === actor)
        ? budget.decide(sides[side].policy, { ...question, from: actor, ...aim }, { share: 0.5 })
        : undefined,
    )
    return pairOf(keyOf(actor, target), was, is)
  }
  budget.phase = 'Finding witnesses'
  const unknown = newer.unknown ?? older.unknown
  const sentences = [
    ...sentenceOn(gained, 'can now'),
    ...sentenceOn(lost, 'can no longer'),
    ...(unknown ? ['Not every search was finished, so more may have changed.'] : []),
  ]
  return {
    summary: sentences.join(' ') || 'Nobody gains or loses a way to a high-value target.',
    gained: gained.map(({ actor, target }) => keyOf(actor, target)),
    lost: lost.map(({ actor, target }) => keyOf(actor, target)),
    undecided: [...new Set([...older.undecided, ...newer.undecided])],
    ...(unknown && { unknown }),
    answers: [gained, lost].flatMap((some) => some.slice(0, MOST_WITNESSES).map(pairFor)),
    notes: [...(newer.actors.warnings ?? [])],
    assumptions: [...newer.actors.assumptions],
  }
}
