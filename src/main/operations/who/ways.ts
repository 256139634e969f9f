import { anyOf } from '../../../shared/api/alternatives'
import type { CheckResult, Question } from '../../../shared/api/question'
import type { Unknown } from '../../../shared/api/result'
import type { Aim } from '../../../shared/api/who'
import type { Actors, Way, Ways } from '../../families/actors'
import type { Policy } from '../../families/policy'
import type { SharedBudget } from '../shared-budget'
import { actorsOf } from './actors'

/** Proving a witness the shortest can take far longer than finding it, and changes no verdict. */
const SHORTENING_SECONDS = 2

export interface WaySettings {
  /** The others may be left out. */
  readonly among?: ReadonlySet<string>
  /** Whether to spend time on proving each number of steps the least. */
  readonly least?: boolean
  readonly isAudit?: boolean
  /** How much of the time that is left it may take. */
  readonly share?: number
}

/** Who can get what in one policy, under one set of conditions. */
export class WayFinder {
  readonly actors: Actors

  constructor(
    private readonly policy: Policy,
    readonly conditions: Question,
    private readonly budget: SharedBudget,
  ) {
    this.actors = actorsOf(policy, conditions)
  }

  waysTo(aims: readonly Aim[], settings: WaySettings = {}): Ways {
    const { among, share, isAudit } = settings
    return this.actors.waysTo?.(aims, this.budget.engine(share), among, isAudit) ?? this.byCheck(aims, settings)
  }

  private byCheck(aims: readonly Aim[], { among, least, share = 1 }: WaySettings): Ways {
    const { budget } = this
    const kinds = new Map<string, string[]>()
    for (const { name, likeness = name } of this.actors.all) {
      if ((among?.has(name) ?? true) && !kinds.get(likeness)?.push(name)) kinds.set(likeness, [name])
    }
    const end = budget.secondsUsed + budget.secondsLeft * share
    const ask = (from: string, aim: Aim, seconds: number, shortest = false): CheckResult =>
      budget.decide(
        this.policy,
        { ...this.conditions, from, ...aim },
        { share: Math.min(1, seconds / budget.secondsLeft), shortest },
      )

    const found = new Map<string, Way>()
    const [undecided, maybeNearer] = [new Set<string>(), new Set<string>()]
    let unknown: Unknown | undefined
    let shortening = SHORTENING_SECONDS
    const firsts = [...kinds.values()].map(([first]) => first as string)
    for (const aim of firsts.length > 0 ? aims : []) {
      const half = (): number => (end - budget.secondsUsed) / 2
      // One proof for all kinds at once is the usual case, and saves one for each.
      if (firsts.length > 1 && ask(anyOf(firsts), aim, half()).verdict === 'safe') continue
      for (const names of kinds.values()) {
        const [first] = names as [string]
        let result = ask(first, aim, half())
        if (least && result.witness && result.witness.length > 1 && !result.shortest && shortening > 0) {
          const start = budget.secondsUsed
          const again = ask(first, aim, Math.min(shortening, half()), true)
          shortening -= budget.secondsUsed - start
          if (again.witness && again.witness.length <= result.witness.length) result = again
        }
        const { witness, shortest } = result
        unknown ??= result.unknown
        if (result.verdict === 'unknown') for (const name of names) undecided.add(name)
        if (!witness || witness.length >= (found.get(first)?.steps ?? Number.POSITIVE_INFINITY)) continue
        const way = { aim, steps: witness.length, route: [], ...this.actors.readWitness?.(witness) }
        for (const name of names) found.set(name, way)
        if (!shortest && witness.length > 1) for (const name of names) maybeNearer.add(name)
      }
    }
    const open = [...undecided].filter((name) => !found.has(name))
    return { found, undecided: open, maybeNearer: [...maybeNearer], ...(open.length > 0 && { unknown }) }
  }
}
