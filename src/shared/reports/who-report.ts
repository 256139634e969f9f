import { alternativesIn } from '../api/alternatives'
import { type Aim, aimField, aimText, type Effort, type WhoMatrix, type WhoResult } from '../api/who'
import type { ActorTerms } from '../families/family'
import { plural } from './words'

type Rows = (string | number)[][]

/** As it follows "can". */
export function aimPhrase({ verb, phraseFor }: ActorTerms, aim: Aim): string {
  const reached = aim.reach === undefined ? [] : alternativesIn(aim.reach)
  if (reached.some((each) => phraseFor?.(each)))
    return reached.map((each) => phraseFor?.(each) ?? `${verb} ${each}`).join(' or ')
  const action = { reach: verb, access: 'get', leak: 'reach the leak' }[aimField(aim)]
  return `${action} ${alternativesIn(aimText(aim)).join(' or ')}`
}

/** "2 steps, 1 exploit". */
export function effortText({ steps, exploits, victims }: Effort): string {
  if (steps === 0) return 'now'
  const parts = [plural(steps, 'step'), exploits && plural(exploits, 'exploit'), victims && plural(victims, 'victim')]
  return parts.filter(Boolean).join(', ')
}

/** An incomplete list never reads as the whole. */
export function whoSentence(terms: ActorTerms, asked: Aim, { aim = asked, ways, unknown }: WhoResult): string {
  const phrase = aimPhrase(terms, aim)
  // A run that is stopped early may not have learnt which leak was meant.
  if (aimText(aim) === '') return 'It is not known who can.'
  if (ways.length === 0) return unknown ? `It is not known who can ${phrase}.` : `No ${terms.noun} can ${phrase}.`
  const now = ways.filter(({ steps }) => steps === 0).length
  const count = `${unknown ? 'At least ' : ''}${plural(ways.length, terms.noun)}`
  return `${count} can ${phrase}: ${now === 0 ? 'none' : now === ways.length ? (now === 1 ? 'it does' : 'all') : now} already.`
}

export function whoRows({ ways, undecided, others, gaps = [] }: WhoResult): Rows {
  const unexpected = new Set(others)
  const concerned = gaps.map(({ id, sources }) => ({ id, sources: sources && new Set(sources) }))
  const gapsOf = (actor: string): string =>
    concerned.flatMap(({ id, sources }) => (sources?.has(actor) === false ? [] : `gap ${id}`)).join(', ')
  return [
    ['actor', 'steps', 'exploits', 'victims', 'route', 'exposure', ...(others ? ['allowed'] : [])],
    ...ways.map(({ actor, steps, exploits = '', victims = '', route, exposure = '' }) => [
      ...[actor, steps, exploits, victims, route.join(' → '), exposure],
      ...(others ? [unexpected.has(actor) ? 'no' : 'yes'] : []),
    ]),
    ...undecided.map((actor) => [actor, 'undecided', '', '', gapsOf(actor), '', ...(others ? [''] : [])]),
  ]
}

/** A line for each actor, so that a spreadsheet can filter them. */
export function matrixRows({ columns, rows }: WhoMatrix): Rows {
  return [
    ['actor', ...columns.map(({ label }) => label)],
    ...rows.flatMap(({ actors, cells }) => actors.map((actor) => [actor, ...cells.map((cell) => cell ?? '')])),
  ]
}
