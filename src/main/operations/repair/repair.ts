import { isOnlyIncomplete } from '../../../shared/api/gaps'
import type { Question, RunOptions } from '../../../shared/api/question'
import { cutsOf, type Fix, type Kept, type Repair, type Switch, withCuts } from '../../../shared/api/repair'
import type { Progress } from '../../../shared/api/result'
import { ifHarmless, leftText, noRouteSentence } from '../../../shared/reports/gap-words'
import { inWords, plural } from '../../../shared/reports/words'
import type { Policy } from '../../families/policy'
import type { Finding } from '../../families/rulebook'
import { SharedBudget } from '../shared-budget'
import { costOf, FixSearch } from './fixes'
import { type GapsLeft, gapsLeftIn, listsOf } from './gaps-left'
import { Keeping } from './keeping'
import { Losses, lossFactor } from './losses'
import { Trials } from './trials'

const MOST_FIXES = 3
const WITNESSES_WANTED = 5
const MOST_WITNESSES = 10
const MOST_RUNS_FOR_WITNESSES = 10
const SHARE_FOR_A_WITNESS = 1 / 20
const SHARE_FOR_A_BYPASS = 1 / 4
/** Kept back from the search, so that a fix which is found at the last moment can still be asked for its gaps. */
const SHARE_FOR_GAPS = 1 / 10

export interface RepairHooks {
  /** A run of the question that has been made already. */
  finding?: Finding
  /** An earlier revision: what has been added since is cut first. */
  earlier?: Policy
  /** What every fix must leave possible. */
  keep?: readonly Kept[]
  onProgress?(progress: Progress): void
  /** Called with what is known after each stage, for a caller that may be stopped from outside. */
  onPartial?(repair: Repair): void
}

/** Looks for small sets of cuts that make the question safe, for its choke points, and for other witnesses. */
export function findRepair(policy: Policy, asked: Question, options: RunOptions, hooks: RepairHooks = {}): Repair {
  const whole = SharedBudget.skippingGaps({ ...options, shortest: false }, hooks.onProgress)
  const timeoutSeconds = options.timeoutSeconds * (1 - SHARE_FOR_GAPS)
  const budget = SharedBudget.skippingGaps({ ...options, timeoutSeconds, shortest: false }, hooks.onProgress)
  budget.phase = 'Looking for a leak'
  const finding = hooks.finding ?? budget.findingGaps().decide(policy, asked, { shortest: options.shortest })
  const { verdict, unknown } = finding
  const question = policy.rulebook().toRepair?.(finding.question, asked) ?? finding.question
  const nothing = { verdict, question, fixes: [], chokePoints: [], undecided: [], witnesses: [], runs: 1 }
  if (verdict !== 'unsafe')
    return { ...nothing, ...listsOf(finding), summary: nothingToClose(finding), ...(unknown && { unknown }) }

  const earlier = hooks.earlier?.kind === policy.kind ? hooks.earlier.rulebook() : undefined
  const { keep = [] } = hooks
  const keeping = new Keeping<Switch>(policy, keep, cutsOf(question), budget)
  const losses = new Losses(policy, question, budget)
  const trials = new Trials(policy, question, budget, losses, earlier)
  const effects = new Map<readonly Switch[], Pick<Fix, 'loses' | 'loss' | 'lostPermissions' | 'bypass'>>()
  const fixes: Switch[][] = []
  const left = new Map<readonly Switch[] | undefined, GapsLeft>()
  const withItsGaps = (cuts: Switch[]): Switch[] => {
    left.set(cuts, gapsLeftIn(policy, withCuts(question, cuts), whole))
    return cuts
  }
  const chokePoints: Switch[] = []
  // What is no way to fix a policy, such as doing without execve, tells nothing as a choke point either.
  const candidates = trials.startWith(finding).switches.filter(({ cost }) => cost !== undefined)
  const undecided = new Set(candidates)
  const result = (): Repair => ({
    ...nothing,
    summary: summarise(fixes[0], left.get(fixes[0]) ?? {}, keep, trials.unknown !== undefined),
    ...listsOf(left.get(fixes[0])),
    fixes: fixes.map((cuts) => ({ cuts, question: withCuts(question, cuts), ...effects.get(cuts), ...left.get(cuts) })),
    ...(keep.length > 0 && { kept: [...keep] }),
    chokePoints: chokePoints.toSorted((a, b) => (a.steps[0] ?? 0) - (b.steps[0] ?? 0)),
    undecided: [...undecided],
    witnesses: trials
      .witnesses()
      .slice(0, MOST_WITNESSES)
      .map(({ witness = [] }) => witness),
    runs: trials.runs + 1,
    ...((trials.unknown ?? keeping.unknown) && { unknown: trials.unknown ?? keeping.unknown }),
  })
  hooks.onPartial?.(result())

  budget.phase = 'Looking for a fix'
  const search = new FixSearch(trials, keeping)
  const first = search.first()
  if (first) fixes.push(withItsGaps(first))
  hooks.onPartial?.(result())

  budget.phase = 'Looking for choke points'
  for (const candidate of candidates) {
    const isAvoided = trials.paths.some(({ switches }) => !switches.includes(candidate))
    const outcome = isAvoided ? 'unsafe' : trials.run([candidate]).outcome
    if (outcome === 'safe') chokePoints.push(candidate)
    if (outcome !== 'unknown') undecided.delete(candidate)
  }
  // A run that had no verdict in time may have left needless cuts in the fix, which a choke point among them shows.
  const enough = first && first.length > 1 && chokePoints.find((cut) => first.includes(cut) && keeping.allows([cut]))
  if (enough) fixes[0] = withItsGaps([enough])
  hooks.onPartial?.(result())

  budget.phase = 'Looking for other fixes'
  while (fixes.length < MOST_FIXES) {
    const other = search.besides(fixes)
    if (!other) break
    fixes.push(withItsGaps(other))
  }
  budget.phase = 'Looking at what each fix takes away'
  for (const cuts of fixes)
    effects.set(cuts, { ...losses.describe(cuts), ...wayRound(policy, withCuts(question, cuts), budget) })
  // Where it was quick, each cut's cost has its losses in it already.
  const harshness = (cuts: readonly Switch[]): number =>
    costOf(cuts) * (losses.isQuick ? 1 : lossFactor(effects.get(cuts)?.loses?.length))
  const isOpen = (cuts: readonly Switch[]): number =>
    Number(effects.get(cuts)?.bypass !== undefined) + 2 * Number(left.get(cuts)?.unknown !== undefined)
  fixes.sort((a, b) => isOpen(a) - isOpen(b) || harshness(a) - harshness(b))
  hooks.onPartial?.(result())

  budget.phase = 'Looking for other witnesses'
  // They are an extra: a run that gives up here leaves the fixes and the choke points as sure as they were.
  const doubt = trials.unknown
  findMoreWitnesses(trials, chokePoints)
  trials.unknown = doubt
  return result()
}

function wayRound(policy: Policy, question: Question, budget: SharedBudget): Pick<Fix, 'bypass'> {
  const bypass = policy.rulebook().bypass?.(question, budget.engineFor({ share: SHARE_FOR_A_BYPASS }))
  if (bypass === 'unknown') return { bypass: 'It is not known whether an attacker gets round this fix.' }
  return bypass ? { bypass: bypass.summary } : {}
}

/** Breadth first over sets of cuts: each witness is made to give way in each place where it can. */
function findMoreWitnesses(trials: Trials, chokePoints: readonly Switch[]): void {
  const lastRun = trials.runs + MOST_RUNS_FOR_WITNESSES
  const queue: Switch[][] = [[]]
  for (const cuts of queue) {
    if (trials.runs >= lastRun || trials.witnesses().length >= WITNESSES_WANTED) return
    const { outcome, switches } = trials.run(cuts, SHARE_FOR_A_WITNESS)
    if (outcome === 'unknown') return
    const open = switches.filter((each) => !chokePoints.includes(each) && !cuts.includes(each))
    queue.push(...open.map((each) => [...cuts, each]))
  }
}

function nothingToClose(finding: Finding): string {
  const { verdict, gaps, assumed } = finding
  if (verdict === 'safe')
    return `The question is safe ${ifHarmless(assumed) ?? 'as it stands'}: there is nothing to close.`
  if (gaps && isOnlyIncomplete(finding)) return `${noRouteSentence(gaps)} There is nothing to close.`
  return 'No leak was found to close, and none was ruled out.'
}

function summarise(
  best: readonly Switch[] | undefined,
  left: GapsLeft,
  keep: readonly Kept[],
  isInDoubt: boolean,
): string {
  const kept = inWords(keep.map(({ name }) => name))
  if (!best && isInDoubt) return 'The search for a fix was not finished, so there may be one.'
  if (!best) return `No set of cuts was found that a run confirms as safe${kept && ` and that keeps ${kept} possible`}.`
  const [makes, keeps] = best.length === 1 ? ['makes', 'keeps'] : ['make', 'keep']
  const [cuts, keeping] = [plural(best.length, 'cut'), kept && ` and ${keeps} ${kept} possible`]
  if (left.unknown) return `A fix of ${cuts} was found${kept && ` that keeps ${kept} possible`}. ${leftText(left)}`
  const safe = ['safe', ifHarmless(left.assumed)].filter(Boolean).join(' ')
  return `${cuts} ${makes} the question ${safe}${keeping}, as a run has confirmed.`
}
