import type { AnswerPair } from '../../../shared/api/comparison'
import { InputError } from '../../../shared/api/input-error'
import type { CheckResult, Question } from '../../../shared/api/question'
import { printFormula } from '../../../shared/language/print'
import { inWords } from '../../../shared/reports/words'
import type { SharedBudget } from '../shared-budget'
import { pairOf, type Tally, tally } from './answers'
import { mergeGraphs } from './merge-graphs'
import { type Outline, onBoth, type Sides } from './side'

/** Every leak that either model names, or the one that is asked for. */
export function compareLeaks(sides: Sides, question: Question, budget: SharedBudget, graph: boolean): Outline {
  const formulas = onBoth(
    sides,
    ({ policy }) => new Map(policy.model().leaks.map(({ name, formula }) => [name, printFormula(formula)])),
  )
  const all = [...new Set([...formulas.newer.keys(), ...formulas.older.keys()])]
  const names = question.leak === undefined ? all : [question.leak]
  if (!all.includes(names[0] as string)) onBoth(sides, ({ policy }) => policy.pose(question))
  if (all.length === 0) throw new InputError('Neither model has a leak to look for.')

  const notes: string[] = []
  const answers = names.map((leak) => {
    budget.phase = `Looking for the leak ${leak}`
    const results = onBoth(sides, (side, isLast) => {
      if (!side.policy.model().leaks.some(({ name }) => name === leak))
        return void notes.push(`${side.name} has no leak ${leak}.`)
      return budget.decide(
        side.policy,
        { ...question, leak },
        { graph, share: isLast && leak === names.at(-1) ? 1 : 0.5 },
      )
    })
    const [was, is] = [formulas.older.get(leak), formulas.newer.get(leak)]
    if (was && is && was !== is)
      notes.push(`The leak ${leak} is not the same question on both sides: it was "${was}", and is "${is}".`)
    return withGraph(sides, leak, results)
  })
  return outlineOf(answers, notes)
}

export function withGraph(sides: Sides, name: string, results: Sides<CheckResult | undefined>): AnswerPair {
  const graph = mergeGraphs(sides, results)
  return { ...pairOf(name, results.older, results.newer), ...(graph && { graph }) }
}

/** Those that flipped come first. */
export function outlineOf(answers: readonly AnswerPair[], notes: string[]): Outline {
  const counts = tally(answers)
  const order = [...counts.gained, ...counts.undecided, ...counts.lost].reverse()
  const unknown = answers.flatMap(({ older, newer }) => newer?.unknown ?? older?.unknown ?? [])[0]
  return {
    ...counts,
    summary: summarise(counts, answers),
    answers: answers.toSorted((a, b) => order.indexOf(b.name) - order.indexOf(a.name)),
    ...(unknown && { unknown }),
    notes,
    assumptions: [],
  }
}

function summarise({ gained, lost, undecided }: Tally, answers: readonly AnswerPair[]): string {
  const dropped = answers.filter(({ name, newer }) => !newer && lost.includes(name)).map(({ name }) => name)
  const closed = lost.filter((name) => !dropped.includes(name))
  const sentences = [
    gained.length > 0 && `Now unsafe: ${inWords(gained)}.`,
    undecided.length > 0 && `Not known on both sides: ${inWords(undecided)}.`,
    closed.length > 0 && `No longer unsafe: ${inWords(closed)}.`,
    dropped.length > 0 && `Unsafe before, and no longer asked about: ${inWords(dropped)}.`,
  ]
  const [only, second] = answers
  const same =
    only && !second
      ? `${only.name} is ${only.newer?.verdict ?? 'safe'} on both sides.`
      : 'Every leak has the same verdict on both sides.'
  return sentences.filter(Boolean).join(' ') || same
}
