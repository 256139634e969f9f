import { InputError } from '../../../shared/api/input-error'
import type { Question } from '../../../shared/api/question'
import { type Cut, type Fix, type LostPermissions, withCuts } from '../../../shared/api/repair'
import { familyOf } from '../../../shared/families'
import { inWords, plural } from '../../../shared/reports/words'
import { memoize } from '../../families/collections'
import type { Policy, Problem } from '../../families/policy'
import type { SharedBudget } from '../shared-budget'
import { counted, type Held, lostBetween, permissionsAtStart, stepsAtStart } from './held'
import { runnableCommands } from './runnable'

/** Ranking is worth only a small part of the time that is left. */
const SHARE_OF_ONE_LIST = 0.1
/** To lose this many rules, permissions, or steps that can be taken today, counts as much as one more cut. */
const RULES_FOR_A_CUT = 3
const PERMISSIONS_FOR_A_CUT = 5
const STEPS_FOR_A_CUT = 50

type Listing = (problem: Problem) => Held | undefined

/** What cuts take away of all that is possible today, besides the leak: commands that can run, or what the start can become. */
export class Losses {
  /** Whether it is quick enough to be asked of every cut that is met, and not only of whole fixes. */
  readonly isQuick: boolean
  private today?: readonly string[] | null
  private readonly heldToday = memoize((list: Listing) => this.held(list, []))
  /** An imported policy has a command for each rule, and too many steps to list. */
  private readonly listsSteps: boolean

  constructor(
    private readonly policy: Policy,
    private readonly question: Question,
    private readonly budget: SharedBudget,
  ) {
    const { hasStartState, source } = familyOf(policy.kind)
    this.isQuick = hasStartState && source !== 'foreign'
    this.listsSteps = source === 'language'
  }

  /** Nothing where it could not be worked out. */
  of(cuts: readonly Cut[]): string[] | undefined {
    if (this.today === undefined) this.today = this.possible([]) ?? null
    const left = this.today && this.possible(cuts)
    if (!this.today || !left) return undefined
    const rulebook = this.policy.rulebook()
    const meant = new Set([...left, ...cuts.map(({ name }) => name), this.question.reach])
    const lost = this.today.filter((name) => !meant.has(name))
    if (!this.isQuick || !rulebook.identify) return lost
    const spelling = (text: string): string => text.split(/\W/).sort().join()
    const cutRules = new Set(cuts.map(({ name }) => spelling(name)))
    return [...new Set(lost.map((name) => rulebook.identify?.(name) ?? name))].filter(
      (rule) => !cutRules.has(spelling(rule)),
    )
  }

  /** By how much one cut counts for more, for all that it takes away. */
  factorFor(cut: Cut): number {
    const [permissions, steps] = [this.lost(permissionsAtStart, [cut]), this.lost(stepsAtStart, [cut])]
    // To take away what the leak is about from those who rightly hold it weighs most.
    const lost = (permissions?.size ?? 0) / PERMISSIONS_FOR_A_CUT + (steps?.size ?? 0) / STEPS_FOR_A_CUT
    return (1 + (this.of([cut])?.length ?? 0) / RULES_FOR_A_CUT) * (1 + lost)
  }

  /** Nothing where it could not be worked out. */
  lostPermissions(cuts: readonly Cut[]): LostPermissions | undefined {
    const rulebook = this.policy.rulebook()
    if (rulebook.lostPermissions || !this.isQuick) return rulebook.lostPermissions?.(this.question, cuts)
    const [permissions, steps] = [this.lost(permissionsAtStart, cuts), this.lost(stepsAtStart, cuts)]
    if (!permissions) return undefined
    if (steps) return counted(permissions, steps)
    return permissions.size > 0 ? counted(permissions) : undefined
  }

  describe(cuts: readonly Cut[]): Pick<Fix, 'loses' | 'loss' | 'lostPermissions'> {
    return { ...this.describePossible(cuts), lostPermissions: this.lostPermissions(cuts) }
  }

  /** The same without what one start could become, for a fix that is about many. */
  describeForAll(cuts: readonly Cut[]): Pick<Fix, 'loses' | 'loss' | 'lostPermissions'> {
    return this.isQuick ? this.describe(cuts) : { lostPermissions: this.lostPermissions(cuts) }
  }

  private lost(list: Listing, cuts: readonly Cut[]): Held | undefined {
    const before = list === stepsAtStart && !this.listsSteps ? undefined : this.heldToday(list)
    const after = before && this.held(list, cuts)
    return before && after && lostBetween(before, after)
  }

  private held(list: Listing, cuts: readonly Cut[]): Held | undefined {
    try {
      return this.budget.isSpent ? undefined : list(this.policy.pose(withCuts(this.question, cuts)))
    } catch (error) {
      if (error instanceof InputError) return undefined
      throw error
    }
  }

  private describePossible(cuts: readonly Cut[]): Pick<Fix, 'loses' | 'loss'> {
    const loses = this.of(cuts)
    if (!loses?.length) return { ...(loses && { loses }) }
    if (!this.isQuick)
      return { loses, loss: `${this.question.from ?? 'The start'} could then not become ${inWords(loses)} either.` }
    if (this.policy.rulebook().identify)
      return { loses, loss: `${plural(loses.length, 'other rule')} could then never apply.` }
    return { loses, loss: `${inWords(loses)} could then never run either.` }
  }

  private possible(cuts: readonly Cut[]): string[] | undefined {
    const question = withCuts(this.question, cuts)
    try {
      if (this.isQuick) return runnableCommands(this.policy.pose(question).model)
      if (!this.policy.reach || this.budget.isSpent) return undefined
      const everyday = familyOf(this.policy.kind).actors?.withoutAttacker?.(question) ?? question
      const { reach: _, access: __, leak: ___, ...start } = everyday
      const { reached, unknown } = this.budget.reach(this.policy, start, SHARE_OF_ONE_LIST, false)
      return unknown ? undefined : Object.keys(reached)
    } catch (error) {
      if (error instanceof InputError) return undefined
      throw error
    }
  }
}

/** By how much a cut counts for more, for each doubling of what it takes away. */
export function lossFactor(lost = 0): number {
  return 1 + Math.log2(1 + lost) / 4
}
