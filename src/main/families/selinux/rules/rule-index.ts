import type { Model } from '../../../../shared/model/model'
import { groupBy, lazy, memoize } from '../../collections'
import { type ObjectClass, type PolicyDb, RULE_KINDS, UNGUARDED } from '../binary/policy-db'
import { TypeSet } from './type-set'

export interface AddedSteps {
  /** control.acm with them. */
  readonly model: Model
  readonly commands: readonly string[]
}

/** What the rules of one permission give a type, or give on it. */
export interface Coverage {
  /** The types on the other side of its unconditional rules. */
  readonly always: TypeSet
  readonly conditional: readonly number[]
}

export interface PermissionRules {
  bySource(key: number): readonly number[]
  ofSource(type: number): Coverage
  ofTarget(type: number): Coverage
}

/** Attributes with more members than this are kept as bits too, and joined a word at a time. */
const MANY_MEMBERS = 64

/** Indexes over a policy that no question changes. Each is built when first needed. */
export class RuleIndex {
  /** The values of all types, without attributes. */
  readonly allTypes = lazy(() => this.listTypes())
  /** The `type_transition` rules for processes, by their source and then by the type of the executable. */
  readonly typeTransitions: (source: number) => ReadonlyMap<number, readonly number[]>
  private readonly processTransitions = memoize((side: 'target' | 'data') => {
    const process = this.db.classes.byName.get('process')?.value ?? 0
    const { rules } = this.db
    const found = this.scan(process, RULE_KINDS.type_transition)
    found.sort((a, b) => (rules.source[a] as number) - (rules.source[b] as number))
    return groupBy(found, (rule) => rules[side][rule] as number)
  })
  /** All type enforcement rules, by the names of their source and target. */
  readonly rulesByName = lazy(() => this.sortRules())
  private readonly memberLists = lazy(() => this.db.listMembers())
  private readonly memberSet = memoize((key: number) => this.setOf(this.members(key)))
  private readonly allowsOfClass = memoize((objectClass: number) => this.scan(objectClass, RULE_KINDS.allow))
  private readonly allowRulesOf = memoize((objectClass: ObjectClass) =>
    memoize((bit: number) => this.collectAllowRules(objectClass, bit)),
  )

  /** `steps` are those that a user has given with the policy. */
  constructor(
    readonly db: PolicyDb,
    readonly steps?: AddedSteps,
  ) {
    const { rules } = db
    const process = db.classes.byName.get('process')?.value ?? 0
    this.typeTransitions = memoize((type) =>
      groupBy(rules.find(RULE_KINDS.type_transition, type, process), (rule) => rules.target[rule] as number),
    )
  }

  setOf(values: Iterable<number> = []): TypeSet {
    return new TypeSet(this.db.types.size, values)
  }

  isType(value: number): boolean {
    return this.db.types.byValue[value]?.isAttribute === false
  }

  /** The types that a key stands for: an attribute's members, or the type itself. */
  members(key: number): readonly number[] {
    return this.isType(key) ? [key] : (this.memberLists()[key] ?? [])
  }

  addMembers(set: TypeSet, key: number): void {
    if (this.isType(key)) {
      set.add(key)
      return
    }
    const members = this.members(key)
    if (members.length > MANY_MEMBERS) set.addAll(this.memberSet(key))
    else for (const member of members) set.add(member)
  }

  /** The allow rules, conditional or not, that grant a permission. */
  allowRules(className: string, permission: string): PermissionRules | undefined {
    const objectClass = this.db.classes.byName.get(className)
    const bit = objectClass?.permissions.get(permission)
    return objectClass && bit ? this.allowRulesOf(objectClass)(bit) : undefined
  }

  /** The `type_transition` rules for processes that execute a file of this type. */
  typeTransitionsOn(file: number): readonly number[] {
    return this.processTransitions('target').get(file) ?? []
  }

  /** Those that give a process this type. */
  typeTransitionsInto(domain: number): readonly number[] {
    return this.processTransitions('data').get(domain) ?? []
  }

  private listTypes(): TypeSet {
    const types = this.setOf()
    for (let value = this.db.types.size; value > 0; value--) if (this.isType(value)) types.add(value)
    return types
  }

  private collectAllowRules(objectClass: ObjectClass, bit: number): PermissionRules {
    const { source, target, data } = this.db.rules
    const grants = (rule: number): boolean => ((data[rule] as number) & bit) !== 0
    const bySource = memoize((key: number) =>
      this.db.rules.find(RULE_KINDS.allow, key, objectClass.value).filter(grants),
    )
    const byTarget = lazy(() =>
      groupBy(this.allowsOfClass(objectClass.value).filter(grants), (rule) => target[rule] as number),
    )
    return {
      bySource,
      ofSource: this.coverages(bySource, target),
      ofTarget: this.coverages((key) => byTarget().get(key) ?? [], source),
    }
  }

  /** Many types share an attribute, so the rules of each key are expanded once. */
  private coverages(byKey: (key: number) => readonly number[], otherSide: Uint16Array): (type: number) => Coverage {
    const { guard } = this.db.rules
    const ofKey = memoize((key: number): Coverage => {
      const always = this.setOf()
      const conditional: number[] = []
      for (const rule of byKey(key)) {
        if (guard[rule] === UNGUARDED) this.addMembers(always, otherSide[rule] as number)
        else conditional.push(rule)
      }
      return { always, conditional }
    })
    return memoize((type) => {
      const parts = this.db
        .keysOf(type)
        .filter((key) => byKey(key).length > 0)
        .map(ofKey)
      if (parts.length <= 1) return parts[0] ?? ofKey(0)
      const always = this.setOf()
      for (const part of parts) always.addAll(part.always)
      return { always, conditional: parts.flatMap((part) => part.conditional) }
    })
  }

  private scan(wanted: number, wantedKind: number): number[] {
    const { count, kind } = this.db.rules
    const classes = this.db.rules.objectClass.subarray(0, count)
    const found: number[] = []
    for (let rule = classes.indexOf(wanted); rule >= 0; rule = classes.indexOf(wanted, rule + 1)) {
      if (kind[rule] === wantedKind) found.push(rule)
    }
    return found
  }

  private sortRules(): number[] {
    const { types, rules } = this.db
    const ranks = new Uint16Array(types.size + 1)
    const byName = types.all.toSorted((a, b) => (a.name < b.name ? -1 : 1))
    for (const [rank, { value }] of byName.entries()) ranks[value] = rank
    const order = (side: Uint16Array, a: number, b: number): number =>
      (ranks[side[a] as number] as number) - (ranks[side[b] as number] as number)
    return Array.from({ length: rules.count }, (_, rule) => rule).sort(
      (a, b) => order(rules.source, a, b) || order(rules.target, a, b),
    )
  }
}
