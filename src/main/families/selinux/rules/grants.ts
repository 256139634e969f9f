import { distinct, memoize, memoizeByNumber } from '../../collections'
import type { Guard } from '../binary/policy-db'
import type { Booleans, Needs } from './booleans'
import type { Coverage, PermissionRules, RuleIndex } from './rule-index'
import type { Truth } from './truth'
import type { TypeSet } from './type-set'

interface Reach {
  /** By some rule that can be in force. */
  readonly possible: TypeSet
  /** By some rule that is in force whatever the free booleans are. */
  readonly certain: TypeSet
}

/** Who is granted one permission on what, by allow rules alone. Attributes are expanded a type at a time. */
export class Grants {
  private readonly rules?: PermissionRules
  private readonly forward = memoizeByNumber((type: number) => this.reach(this.rules?.ofSource(type), 'target'))
  private readonly backward = memoizeByNumber((type: number) => this.reach(this.rules?.ofTarget(type), 'source'))
  private readonly guards = memoize((source: number) =>
    memoize((target: number) =>
      distinct(this.rulesFor(source, target).map((rule) => this.index.db.rules.guard[rule] as Guard)),
    ),
  )

  constructor(
    private readonly index: RuleIndex,
    private readonly booleans: Booleans,
    readonly className: string,
    readonly permission: string,
  ) {
    this.rules = index.allowRules(className, permission)
  }

  /** Whether the policy declares the permission at all. */
  get isDeclared(): boolean {
    return this.rules !== undefined
  }

  targets(source: number): TypeSet {
    return this.forward(source).possible
  }

  sources(target: number): TypeSet {
    return this.backward(target).possible
  }

  /** Whether the permission can be granted. If that hangs on free booleans, it adds to `needs`. */
  allows(source: number, target: number, needs: Needs): boolean {
    const { possible, certain } = this.forward(source)
    if (certain.has(target)) return true
    if (!possible.has(target)) return false
    needs.push(this.guards(source)(target))
    return true
  }

  /** The rules that cover the pair, in force or not. Without a target, all rules of the source. */
  rulesFor(source: number, target?: number): number[] {
    const { db } = this.index
    const targetKeys = target === undefined ? undefined : db.keysOf(target)
    const found: number[] = []
    for (const key of db.keysOf(source)) {
      for (const rule of this.rules?.bySource(key) ?? []) {
        if (!targetKeys || targetKeys.includes(db.rules.target[rule] as number)) found.push(rule)
      }
    }
    return found
  }

  private reach(coverage: Coverage | undefined, otherSide: 'source' | 'target'): Reach {
    const { index, booleans } = this
    const { guard, [otherSide]: others } = index.db.rules
    const { always = index.setOf(), conditional = [] } = coverage ?? {}
    if (conditional.length === 0) return { possible: always, certain: always }
    const extended = (base: TypeSet, state: Truth): TypeSet => {
      const rules = conditional.filter((rule) => booleans.state(guard[rule] as Guard) === state)
      if (rules.length === 0) return base
      const set = index.setOf()
      set.addAll(base)
      for (const rule of rules) index.addMembers(set, others[rule] as number)
      return set
    }
    const certain = extended(always, true)
    return { possible: extended(certain, undefined), certain }
  }
}
