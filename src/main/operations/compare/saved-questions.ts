// A project's saved questions, or a suite's, put to both sides.

import type { Question } from '../../../shared/api/question'
import { questionIdentity } from '../../../shared/api/question-identity'
import type { Expectation } from '../../../shared/api/saved-question'
import { inWords } from '../../../shared/reports/words'
import type { SharedBudget } from '../shared-budget'
import { answerIfItFits, doubtOf, pairOf, tally } from './answers'
import { type Outline, onBoth, type Sides } from './side'

export interface NamedQuestion {
  readonly name: string
  readonly question: Question
  readonly expected?: Expectation | null
}

export function withSavedQuestions(
  sides: Sides,
  saved: readonly NamedQuestion[],
  budget: SharedBudget,
  outline: Outline,
): Outline {
  const asked = new Set(outline.answers.flatMap(({ newer }) => (newer ? questionIdentity(newer.question) : [])))
  const fresh = saved.filter(({ question }) => !asked.has(questionIdentity(question)))
  const pairs = fresh.map(({ name, question }, at) => {
    budget.phase = `Asking “${name}”`
    const share = Math.max(0.1, 1 / (2 * (fresh.length - at)))
    const { older, newer } = onBoth(sides, ({ policy }) => answerIfItFits(policy, question, budget, share))
    return pairOf(name, older, newer)
  })
  // One that is meant to be unsafe is a path that has to stay open.
  const wanted = new Set(fresh.filter(({ expected }) => expected === 'unsafe').map(({ name }) => name))
  const all = tally(pairs, sides.older.policy)
  const [gained, lost] = [all.gained, all.lost].map((names) => names.filter((name) => !wanted.has(name))) as [
    string[],
    string[],
  ]
  const broken = all.lost.filter((name) => wanted.has(name))
  const quoted = (names: readonly string[]): string => inWords(names.map((name) => `“${name}”`))
  const worse = gained.length > 0 ? [`Now unsafe: ${quoted(gained)}.`] : []
  const others = [
    broken.length > 0 && `No longer possible, though it is meant to be: ${quoted(broken)}.`,
    lost.length > 0 && `No longer unsafe: ${quoted(lost)}.`,
    all.undecided.length > 0 && `Not known on both sides: ${quoted(all.undecided)}.`,
    all.unasked.length > 0 && `No longer fits the policy: ${quoted(all.unasked)}.`,
  ].filter((sentence) => sentence !== false)
  const changed = new Set([...all.gained, ...all.lost, ...all.undecided, ...all.unasked])
  const unknown = outline.unknown ?? pairs.flatMap((pair) => doubtOf(pair) ?? [])[0]
  return {
    ...outline,
    met: [...outline.met, ...pairs.map(({ older, newer }) => ({ older, newer }))],
    summary: [...worse, outline.summary, ...others].join(' '),
    gained: [...gained, ...outline.gained],
    lost: [...outline.lost, ...lost],
    undecided: [...outline.undecided, ...all.undecided],
    unasked: [...(outline.unasked ?? []), ...all.unasked],
    ...(broken.length > 0 && { broken }),
    ...(unknown && { unknown }),
    answers: [
      ...pairs.filter(({ name }) => gained.includes(name)),
      ...outline.answers,
      ...pairs.filter(({ name }) => changed.has(name) && !gained.includes(name)),
    ],
  }
}
