import type { AnswerPair } from '../../../shared/api/comparison'
import type { CheckResult, Question } from '../../../shared/api/question'
import { printFormula } from '../../../shared/language/print'
import { inWords } from '../../../shared/reports/words'
import type { SharedBudget } from '../shared-budget'
import { doubtOf, pairOf, type Tally, tally } from './answers'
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
  const reworded = names.filter(
    (leak) => formulas.older.has(leak) && formulas.older.get(leak) !== formulas.newer.get(leak),
  )
  return outlineOf(sides, answers, notes, reworded)
}

export function withGraph(sides: Sides, name: string, results: Sides<CheckResult | undefined>): AnswerPair {
  const graph = mergeGraphs(sides, results)
  return { ...pairOf(name, results.older, results.newer), ...(graph && { graph }) }
}

/** Those that flipped come first. A leak that is `reworded` and now safe has not been shown to be closed. */
export function outlineOf(
  sides: Sides,
  answers: readonly AnswerPair[],
  notes: string[],
  reworded: readonly string[] = [],
): Outline {
  const { lost, unasked, ...rest } = tally(answers, sides.older.policy)
  const counts = {
    ...rest,
    lost: lost.filter((name) => !reworded.includes(name)),
    unasked: [...unasked, ...lost.filter((name) => reworded.includes(name))],
  }
  const order = [...counts.gained, ...counts.undecided, ...counts.lost, ...counts.unasked].reverse()
  const unknown = answers.flatMap((pair) => doubtOf(pair) ?? [])[0]
  return {
    ...counts,
    summary: summarise(counts, answers),
    answers: answers.toSorted((a, b) => order.indexOf(b.name) - order.indexOf(a.name)),
    ...(unknown && { unknown }),
    met: answers.map(({ older, newer }) => ({ older, newer })),
    notes,
    assumptions: [],
  }
}

function summarise({ gained, lost, undecided, unasked }: Tally, answers: readonly AnswerPair[]): string {
  const sentences = [
    gained.length > 0 && `Now unsafe: ${inWords(gained)}.`,
    undecided.length > 0 && `Not known on both sides: ${inWords(undecided)}.`,
    lost.length > 0 && `No longer unsafe: ${inWords(lost)}.`,
    unasked.length > 0 && `No longer asked about as before, which closes nothing: ${inWords(unasked)}.`,
  ]
  const [only, second] = answers
  const hasGaps = answers.some(({ older, newer }) => older?.gaps || newer?.gaps)
  const ofOne = ({ name, newer }: AnswerPair): string =>
    hasGaps ? `No route to ${name} was found on either side.` : `${name} is ${newer?.verdict ?? 'safe'} on both sides.`
  const ofAll = `Every leak has the same verdict on both sides${hasGaps ? ', in what was followed' : ''}.`
  const same = only && !second ? ofOne(only) : ofAll
  return sentences.filter(Boolean).join(' ') || same
}
