import { InputError } from '../../../shared/api/input-error'
import { hasTarget, type Question, type RunOptions } from '../../../shared/api/question'
import type { Progress } from '../../../shared/api/result'
import type { WhoResult, WhoRow } from '../../../shared/api/who'
import { withAssumed } from '../../../shared/reports/gap-words'
import { inWords } from '../../../shared/reports/words'
import type { Policy } from '../../families/policy'
import { SharedBudget } from '../shared-budget'
import { actorsNamed, aimsOf, conditionsOf, refuseForeignFields } from './actors'
import { WayFinder } from './ways'

/** Every actor that has the question's target or can come to. Its `from` narrows the list. */
export function who(
  policy: Policy,
  question: Question,
  options: RunOptions,
  onProgress?: (progress: Progress) => void,
): WhoResult {
  const budget = new SharedBudget(options, onProgress)
  budget.phase = 'Following the steps backwards'
  const finder = new WayFinder(policy, conditionsOf(question), budget)
  refuseForeignFields(policy, question)
  const { actors } = finder
  const aim = hasTarget(question) ? undefined : actors.defaultAim?.()
  const aims = aimsOf(aim ?? question)
  if (aims.length === 0) throw new InputError('Say what to look for, with --reach or --access.')
  const among = question.from === undefined ? undefined : actorsNamed(actors, [question.from])
  const named = question.only && actorsNamed(actors, question.only)
  const excused = named && actors.excused?.()
  const allowed = named && new Set([...named, ...(excused?.names ?? [])])
  const isAsked = (name: string): boolean => among?.has(name) ?? true

  const {
    found,
    undecided,
    unknown,
    gaps,
    assumed,
    maybeNearer = [],
  } = finder.waysTo(aims, { among, excused: allowed })
  const byName = new Map(actors.all.map((actor) => [actor.name, actor]))
  const ways = [...found]
    .filter(([actor]) => isAsked(actor))
    .map(([actor, { aim, steps, exploits, victims, route, within }]): WhoRow => {
      const { exposure, isPrivileged } = byName.get(actor) ?? {}
      return { actor, aim, steps, exploits, victims, route, ...(within && { within }), exposure, isPrivileged }
    })
    .sort((a, b) => a.steps - b.steps || byNaturalOrder(a.actor, b.actor))
  const open = undecided.filter(isAsked)
  const unproved = maybeNearer.filter(isAsked)
  const fewer = unproved.some((name) => found.get(name)?.exploits || found.get(name)?.victims)
    ? 'Fewer steps, exploits or victims'
    : 'Fewer steps'
  const warnings = [
    ...(actors.warnings ?? []),
    ...(unproved.length > 0 ? [`${fewer} may do for ${inWords(unproved)}.`] : []),
  ]
  const unasked = ways.flatMap(({ actor }) => (allowed?.has(actor) && !named?.has(actor) ? actor : []))
  const excuses = unasked.length > 0 ? [`${excused?.who} is excused, as in an audit: ${inWords(unasked)}.`] : []
  return {
    ...(aim && { aim }),
    who: Object.fromEntries(ways.map(({ actor, steps }) => [actor, steps])),
    undecided: open,
    ...(allowed && { others: ways.map(({ actor }) => actor).filter((actor) => !allowed.has(actor)) }),
    ways,
    ...(unknown && (open.length > 0 || undecided.length === 0 || gaps) && { unknown }),
    ...(gaps && { gaps }),
    ...(assumed && { assumed }),
    ...(unasked.length > 0 && { excused: excused?.who.toLowerCase() }),
    assumptions: withAssumed([...excuses, ...actors.assumptions], assumed),
    ...(warnings.length > 0 && { warnings }),
  }
}

/** `user2` before `user10`. */
function byNaturalOrder(a: string, b: string): number {
  const [left, right] = [a, b].map((name) => name.replace(/\d+/g, (digits) => digits.padStart(12, '0'))) as [
    string,
    string,
  ]
  return left < right ? -1 : Number(left > right)
}
