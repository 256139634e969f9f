import { memoize } from '../../collections'
import type { Constraint, ObjectClass, PolicyDb } from '../binary/policy-db'
import type { Booleans, Needs } from '../rules/booleans'
import { Grants } from '../rules/grants'
import type { RuleIndex } from '../rules/rule-index'
import type { TypeSet } from '../rules/type-set'
import { type ConstraintTest, compileConstraint } from './constraints'
import type { Context } from './context-space'
import type { RangeSpace } from './range-space'

/** The stage of the kernel's decision at which a check fails. */
export type Refusal = 'no rule' | Constraint | 'role allow' | 'bounds'

/** The kernel's access decision for one permission of one class. */
export class Permission {
  readonly grants: Grants
  readonly objectClass?: ObjectClass
  /** A permission that the policy does not declare passes where it says to allow unknown ones. */
  readonly isUnchecked: boolean
  private readonly db: PolicyDb
  private readonly constraints: readonly { constraint: Constraint; test: ConstraintTest }[]
  /** For the two permissions that can change a role. */
  private readonly roleChanges?: ReadonlySet<number>

  constructor(
    private readonly index: RuleIndex,
    booleans: Booleans,
    ranges: RangeSpace,
    className: string,
    name: string,
  ) {
    const { db } = index
    this.db = db
    this.grants = new Grants(index, booleans, className, name)
    this.objectClass = db.classes.byName.get(className)
    this.isUnchecked = !this.grants.isDeclared && db.handleUnknown === 'allow'
    const bit = this.objectClass?.permissions.get(name) ?? 0
    this.constraints = (this.objectClass?.constraints ?? [])
      .filter(({ permissions }) => permissions & bit)
      .map((constraint) => ({ constraint, test: compileConstraint(db, ranges, constraint.expression) }))
    if (className === 'process' && (name === 'transition' || name === 'dyntransition')) {
      this.roleChanges = new Set(db.roleAllows.map(({ from, to }) => pair(from, to)))
    }
  }

  /** Whether the target's type alone does not settle the decision. */
  get isConstrained(): boolean {
    return this.constraints.length > 0 || this.roleChanges !== undefined
  }

  isWaivedFor(source: number): boolean {
    return this.isUnchecked || this.db.permissive.has(source)
  }

  /** The types on which a source may pass, as far as types decide it. */
  targets(source: number): TypeSet {
    return this.isWaivedFor(source) ? this.index.allTypes() : this.grants.targets(source)
  }

  readonly sources = memoize((target: number): readonly number[] => {
    if (this.isUnchecked) return this.index.allTypes().values()
    const granted = this.grants.sources(target)
    return [...granted.values(), ...[...this.db.permissive].filter((type) => !granted.has(type))]
  })

  /** Whether the check can pass. What that asks of free booleans is added to `needs`. */
  allows(source: Context, target: Context, needs: Needs): boolean {
    return this.refusal(source, target, needs) === undefined
  }

  refusal(source: Context, target: Context, needs: Needs): Refusal | undefined {
    return this.isWaivedFor(source.type) ? undefined : this.decide(source, target, needs)
  }

  private decide(source: Context, target: Context, needs: Needs): Refusal | undefined {
    if (!this.grants.allows(source.type, target.type, needs)) return 'no rule'
    for (const { constraint, test } of this.constraints) if (test(source, target) === false) return constraint
    if (this.roleChanges && source.role !== target.role && !this.roleChanges.has(pair(source.role, target.role))) {
      return 'role allow'
    }
    const parent = this.db.types.byValue[source.type]?.bounds
    if (!parent) return undefined
    const targetParent = this.db.types.byValue[target.type]?.bounds || target.type
    return this.decide({ ...source, type: parent }, { ...target, type: targetParent }, needs) && 'bounds'
  }
}

/** One number for two symbol values. */
export function pair(a: number, b: number): number {
  return a * 0x10000 + b
}
