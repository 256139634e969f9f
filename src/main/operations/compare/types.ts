import type { Answer, AnswerPair, TypeEdge } from '../../../shared/api/comparison'
import { gapLists, stoppedBy } from '../../../shared/api/gaps'
import type { Question, ReachResult } from '../../../shared/api/question'
import { hidingGaps, judgeGaps } from '../../../shared/audit/gaps'
import { familyOf } from '../../../shared/families'
import { inWords, plural } from '../../../shared/reports/words'
import type { SharedBudget } from '../shared-budget'
import { pairOf } from './answers'
import { type Outline, onBoth, type Sides } from './side'
import { onlyIn, typeGraph } from './type-graph'

/** Witnesses are found for this many of the types gained, and as many of those lost. */
const MOST_WITNESSES = 3

/** What one start can become on each side. `answers` are for a caller that has witnesses of its own. */
export function compareReach(
  sides: Sides,
  questions: Sides<Question>,
  budget: SharedBudget,
  answers?: AnswerPair[],
): Outline {
  const { older, newer } = onBoth(sides, ({ name, policy }, isLast) => {
    budget.phase = `Listing what can be reached in ${name}`
    const { reach: _, access: __, ...start } = questions[isLast ? 'newer' : 'older']
    return budget.reach(policy, start, isLast ? 0.9 : 0.45)
  })
  const [more, fewer] = [surplus(newer, older), surplus(older, newer)]
  // A list that was cut short shows what can be reached, but not what cannot.
  const wasShort = stoppedBy(older) !== undefined
  const isShort = stoppedBy(newer) !== undefined || hidingGaps(judgeGaps(newer, older)).length > 0
  const [gained, lost] = [wasShort ? [] : more, isShort ? [] : fewer]
  const undecided = [...(wasShort ? more : []), ...(isShort ? fewer : [])]
  const transitions = {
    gained: wasShort ? [] : onlyIn(newer.edges ?? [], older.edges ?? []),
    lost: isShort ? [] : onlyIn(older.edges ?? [], newer.edges ?? []),
  }
  const edges = { older: frontier(transitions.lost, lost), newer: frontier(transitions.gained, gained) }
  const noun = familyOf(sides.newer.policy.kind).words.reached
  const who = questions.newer.from ?? 'A running process'
  budget.phase = 'Finding witnesses'
  const pairs = answers ?? [
    ...witnessed('newer', entered(gained, edges.newer), sides, questions, budget),
    ...witnessed('older', entered(lost, edges.older), sides, questions, budget),
  ]
  const unknown = stoppedBy(newer) ?? stoppedBy(older)
  const starts = [older, newer].flatMap(({ edges = [], reached }) =>
    edges.filter(({ from }) => !Object.hasOwn(reached, from)),
  )
  const witness = pairs[0]?.newer?.witness ?? pairs[0]?.older?.witness
  const start = { label: who, types: new Set(starts.map(({ from }) => from)) }
  const sentences = [
    gained.length > 0 && `${who} can now become ${plural(gained.length, `more ${noun}`)}: ${inWords(gained)}.`,
    lost.length > 0 && `${gained.length > 0 ? 'It' : who} can no longer become ${inWords(lost)}.`,
    (wasShort || isShort) && 'The list of what can be reached is not complete, so more may have changed.',
  ]
  return {
    summary:
      sentences.filter(Boolean).join(' ') ||
      `${who} can become the same ${plural(Object.keys(newer.reached).length, noun)} on both sides.`,
    gained,
    lost,
    undecided,
    ...(unknown && { unknown }),
    answers: pairs,
    met: [{ older, newer }],
    types: { gained, lost },
    actors: Object.keys(newer.reached),
    transitions,
    edges,
    graph: typeGraph({ transitions, types: { gained, lost }, unchanged: newer.edges, start, witness }),
    notes: newer.warnings ?? [],
    assumptions: newer.assumptions,
  }
}

function surplus({ reached }: ReachResult, other: ReachResult): string[] {
  return Object.keys(reached).filter((type) => !Object.hasOwn(other.reached, type))
}

/** The edges that leave a type which both sides reach. The rest may only follow from them. */
function frontier(edges: readonly TypeEdge[], types: readonly string[]): TypeEdge[] {
  const changed = new Set(types)
  return edges
    .filter(({ from }) => !changed.has(from))
    .sort((a, b) => Number(changed.has(b.to)) - Number(changed.has(a.to)))
}

function entered(types: readonly string[], edges: readonly TypeEdge[]): string[] {
  const ends = new Set(edges.map(({ to }) => to))
  return types.filter((type) => ends.has(type)).slice(0, MOST_WITNESSES)
}

function witnessed(
  name: keyof Sides,
  types: readonly string[],
  sides: Sides,
  questions: Sides<Question>,
  budget: SharedBudget,
): AnswerPair[] {
  return types.flatMap((reach) => {
    const found = budget.decide(sides[name].policy, { ...questions[name], reach }, { share: 0.5 })
    const { question } = found
    const absent: Answer = {
      question,
      verdict: 'safe',
      summary: `${reach} is not among the types that can be reached.`,
    }
    if (!found.witness) return []
    return name === 'newer' ? pairOf(reach, absent, found) : pairOf(reach, found, absent)
  })
}

/** With no start: every transition that the type rules allow, from any domain. */
export function compareTransitions(sides: Sides, question: Question, graph: boolean): Outline {
  const { older, newer } = onBoth(sides, ({ policy }) => policy.rulebook().typeEdges?.(question) ?? [])
  const edges = { older: onlyIn(older, newer), newer: onlyIn(newer, older) }
  const plain = (some: readonly TypeEdge[]): TypeEdge[] => some.map(({ from, to }) => ({ from, to }))
  const targets = (some: readonly TypeEdge[]): string[] => [...new Set(some.map(({ to }) => to))].sort()
  const transitions = { gained: plain(edges.newer), lost: plain(edges.older) }
  const [gained, lost] = [targets(edges.newer), targets(edges.older)]
  const sentences = [
    gained.length > 0 &&
      `The type rules allow ${plural(edges.newer.length, 'new transition')}, into ${inWords(gained)}.`,
    lost.length > 0 &&
      `${gained.length > 0 ? 'They' : 'The type rules'} no longer allow ${plural(edges.older.length, 'transition')}, into ${inWords(lost)}.`,
  ]
  return {
    summary:
      sentences.filter(Boolean).join(' ') ||
      `The type rules allow the same ${plural(newer.length, 'transition')} on both sides.`,
    gained,
    lost,
    undecided: [],
    answers: [],
    met: [onBoth(sides, ({ policy }) => gapLists(policy.info().gaps ?? [], question.assume))],
    transitions,
    edges,
    ...(graph && { graph: typeGraph({ transitions }) }),
    notes: [],
    assumptions: [
      'With no start given, single transitions from every domain are compared, by type rules alone, as in sedta.',
      'A type is gained when some domain has a new transition into it, and lost when one is gone.',
    ],
  }
}
