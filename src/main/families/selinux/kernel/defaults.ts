import { lazy, memoize } from '../../collections'
import {
  type Guard,
  type ObjectClass,
  type PolicyDb,
  type RangeTransition,
  type RoleTransition,
  type StoredRange,
  UNGUARDED,
} from '../binary/policy-db'
import { type Booleans, type Needs, opposite } from '../rules/booleans'
import { rangeFrom } from '../rules/levels'
import type { RuleIndex } from '../rules/rule-index'
import type { Context } from './context-space'
import { pair } from './permission'
import type { RangeSpace } from './range-space'

export interface DefaultContext {
  /** Not checked for validity. */
  readonly context: Context
  readonly needs: Needs
}

/** The context that the kernel computes for a process that executes a file without asking for one. */
export class Defaults {
  readonly process: Partial<ObjectClass>
  private readonly db: PolicyDb
  private readonly roleRules: ReadonlyMap<number, RoleTransition>
  private readonly rangeRules = lazy(() => this.ofProcess(this.ranges.ignoresRanges ? [] : this.db.rangeTransitions()))
  private readonly rangeNumber = memoize((range: StoredRange) => this.ranges.numberOf(rangeFrom(range)))
  private readonly relabelling = lazy(
    () => new Set([...this.roleRules.values(), ...this.rangeRules().values()].map(({ target }) => target)),
  )

  constructor(
    private readonly index: RuleIndex,
    private readonly booleans: Booleans,
    private readonly ranges: RangeSpace,
  ) {
    this.db = index.db
    this.process = index.db.classes.byName.get('process') ?? {}
    this.roleRules = this.ofProcess(index.db.roleTransitions)
  }

  /** Whether the user, role or range of the file can show in the result. */
  get usesFileLabel(): boolean {
    const { defaultUser, defaultRole, defaultRange = 'source' } = this.process
    return defaultUser === 'target' || defaultRole === 'target' || !defaultRange.startsWith('source')
  }

  /** Whether executing a file of this type can change anything besides the type. */
  canRelabel(fileType: number): boolean {
    return this.usesFileLabel || this.process.defaultRange !== undefined || this.relabelling().has(fileType)
  }

  /** The same for one process. */
  relabels(from: Context, fileType: number): boolean {
    if (this.usesFileLabel || this.process.defaultRange !== undefined) return true
    return this.roleRules.has(pair(from.role, fileType)) || this.rangeRules().has(pair(from.type, fileType))
  }

  roleRule(from: Context, file: Context): RoleTransition | undefined {
    return this.roleRules.get(pair(from.role, file.type))
  }

  rangeRule(from: Context, file: Context): RangeTransition | undefined {
    return this.rangeRules().get(pair(from.type, file.type))
  }

  /** The `type_transition` rules in the order in which the kernel looks for one that is in force. */
  typeRules(source: number, fileType: number): readonly number[] {
    const rules = this.index.typeTransitions(source).get(fileType) ?? []
    const always = rules.find((rule) => this.db.rules.guard[rule] === UNGUARDED)
    return always === undefined ? rules : [always]
  }

  /** One result, or several where it hangs on free booleans or on ranges that are not told apart. */
  contexts(from: Context, file: Context): DefaultContext[] {
    const { defaultUser, defaultRole } = this.process
    const user = defaultUser === 'target' ? file.user : from.user
    const role = this.roleRule(from, file)?.role ?? (defaultRole === 'target' ? file.role : from.role)
    const results: DefaultContext[] = []
    for (const { type, needs } of this.types(from.type, file.type)) {
      for (const range of this.rangesFor(from, file)) results.push({ context: { user, role, type, range }, needs })
    }
    return results
  }

  types(source: number, fileType: number): { type: number; needs: Needs }[] {
    const results: { type: number; needs: Needs }[] = []
    const passedOver: Needs = []
    for (const rule of this.typeRules(source, fileType)) {
      const guard = this.db.rules.guard[rule] as Guard
      const type = this.db.rules.data[rule] as number
      const state = this.booleans.state(guard)
      if (state === true) return [...results, { type, needs: passedOver }]
      if (state === false) continue
      results.push({ type, needs: [...passedOver, [guard]] })
      passedOver.push([opposite(guard)])
    }
    return [...results, { type: this.process.defaultType === 'target' ? fileType : source, needs: passedOver }]
  }

  private rangesFor(from: Context, file: Context): number[] {
    if (this.ranges.ignoresRanges) return [from.range]
    const rule = this.rangeRule(from, file)
    if (rule) return [this.rangeNumber(rule.range)].filter((range) => range !== undefined)
    return this.ranges.byDefault(this.process.defaultRange ?? 'source low-high', from.range, file.range)
  }

  private ofProcess<T extends RoleTransition | RangeTransition>(rules: readonly T[]): Map<number, T> {
    const ofProcess = rules.filter(({ objectClass }) => objectClass === this.process.value)
    return new Map(ofProcess.map((rule) => [pair(rule.source, rule.target), rule]))
  }
}
