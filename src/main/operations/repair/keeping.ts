import { InputError } from '../../../shared/api/input-error'
import { type Cut, cutsKey, type Kept, withCuts } from '../../../shared/api/repair'
import type { Unknown } from '../../../shared/api/result'
import type { Policy } from '../../families/policy'
import type { Finding } from '../../families/rulebook'
import type { SharedBudget } from '../shared-budget'
import { verify } from '../verify'

const SHARE_OF_ONE_RUN = 1 / 4

/** What has to stay possible. It counts as kept only where a witness for it runs with the cuts made. */
export class Keeping<Each extends Cut> {
  /** The smallest sets of cuts that were seen to take one of them away. No fix may include one. */
  readonly harmful: Each[][] = []
  unknown?: Unknown
  private readonly witnesses = new Map<Kept, Finding[]>()
  private readonly known = new Map<string, boolean>()

  /** `made` are the cuts of the question itself, which a fix comes on top of. */
  constructor(
    private readonly policy: Policy,
    private readonly kept: readonly Kept[],
    private readonly made: readonly Cut[],
    private readonly budget: SharedBudget,
  ) {
    for (const each of kept) {
      const finding = budget.decide(policy, withCuts(each.question, made), { share: SHARE_OF_ONE_RUN })
      if (finding.verdict === 'safe')
        throw new InputError(`${each.name} cannot be kept: it is not possible even before a fix.`)
      this.witnesses.set(each, finding.witness ? [finding] : [])
    }
  }

  allows(cuts: readonly Each[]): boolean {
    if (this.harmful.some((set) => set.every((cut) => cuts.includes(cut)))) return false
    if (this.keepsAll(cuts)) return true
    const least = cuts.reduce<Each[]>(
      (set, cut) => {
        const fewer = set.filter((other) => other !== cut)
        return fewer.length === 0 || this.keepsAll(fewer) ? set : fewer
      },
      [...cuts],
    )
    this.harmful.push(least)
    return false
  }

  private keepsAll(cuts: readonly Each[]): boolean {
    const key = cutsKey(cuts)
    if (!this.known.has(key))
      this.known.set(
        key,
        this.kept.every((each) => this.keeps(each, cuts)),
      )
    return this.known.get(key) as boolean
  }

  private keeps(kept: Kept, cuts: readonly Each[]): boolean {
    const question = withCuts(kept.question, [...this.made, ...cuts])
    const found = this.witnesses.get(kept) as Finding[]
    try {
      if (found.some(({ witness = [], leaked }) => verify(this.policy, question, witness, leaked).valid)) return true
      const finding = this.budget.decide(this.policy, question, { share: SHARE_OF_ONE_RUN })
      this.unknown ??= finding.unknown
      if (finding.witness) found.push(finding)
      return finding.verdict === 'unsafe'
    } catch (error) {
      // The cuts take away what the question is about, such as its start.
      if (error instanceof InputError) return false
      throw error
    }
  }
}
