import {
  MAX_RULES_PER_PAGE,
  type RulePage,
  type RuleQuery,
  type SelinuxRule,
  type SelinuxRuleKind,
} from '../../../../shared/families/selinux/queries'
import { distinct, memoize } from '../../collections'
import { EXTENDED_RULES, type ObjectClass, type PolicyDb, RULE_KINDS, TYPE_RULES, UNGUARDED } from '../binary/policy-db'
import { Booleans, NO_CHOICE } from './booleans'
import { findBooleans, findPermission, findSymbol, unknownName } from './lookup'
import {
  permissionBits,
  printConstraint,
  printNameTransition,
  printRangeTransition,
  printRoleAllow,
  printRoleTransition,
  printRule,
} from './print'
import type { RuleIndex } from './rule-index'

const DEFAULT_PAGE = 100

type Test = (value: number) => boolean

interface Side {
  readonly type: Test
  readonly role: Test
}

/** One page of the rules that fit, by kind and then by the name of their source. Only that page is printed. */
export function searchRules(index: RuleIndex, query: RuleQuery): RulePage {
  const offset = Math.max(0, Math.floor(query.offset ?? 0))
  const limit = Math.min(query.limit ?? DEFAULT_PAGE, MAX_RULES_PER_PAGE)
  const page: RulePage = { total: 0, offset, rules: [] }
  const search = new RuleSearch(index, query)
  for (const kind of distinct<SelinuxRuleKind>(query.kinds?.length ? query.kinds : ['allow'])) {
    search.visit(kind, (print) => {
      if (page.total++ >= offset && page.rules.length < limit) page.rules.push({ kind, ...print() })
    })
  }
  return page
}

type Visitor = (print: () => Omit<SelinuxRule, 'kind'>) => void

class RuleSearch {
  private readonly db: PolicyDb
  private readonly source: Side
  private readonly target: Side
  private readonly objectClass?: ObjectClass
  private readonly permissions: readonly string[]
  private readonly boolean?: number
  private readonly booleans: Booleans
  private readonly wantedBits = memoize((objectClass: number) => {
    const permissions = this.db.classes.byValue[objectClass]?.permissions
    return this.permissions.reduce((bits, name) => bits | (permissions?.get(name) ?? 0), 0)
  })

  constructor(
    private readonly index: RuleIndex,
    private readonly query: RuleQuery,
  ) {
    const { db } = index
    this.db = db
    this.source = this.side(query.source)
    this.target = this.side(query.target)
    this.objectClass = query.class ? findSymbol(db.classes, 'class', query.class) : undefined
    this.permissions = query.permissions ?? []
    this.boolean = query.boolean ? findSymbol(db.booleans, 'boolean', query.boolean).value : undefined
    this.booleans = new Booleans(db, findBooleans(db, query.bools), () => false)
    const known = new Set(db.classes.all.flatMap(({ permissions }) => [...permissions.keys()]))
    for (const name of this.permissions) {
      if (this.objectClass) findPermission(this.objectClass, name)
      else if (!known.has(name)) throw unknownName('The policy has no permission', name, known)
    }
  }

  visit(kind: SelinuxRuleKind, found: Visitor): void {
    if (kind in RULE_KINDS) this.visitTypeRules(RULE_KINDS[kind as keyof typeof RULE_KINDS], found)
    if (this.boolean !== undefined) return
    if (kind === 'constrain') this.visitConstraints(found)
    else if (this.permissions.length === 0) this.visitTransitions(kind, (text) => found(() => ({ text: text() })))
  }

  private visitTypeRules(wanted: number, found: Visitor): void {
    const { db, booleans, boolean } = this
    const { kind, source, target, objectClass, guard } = db.rules
    for (const rule of this.index.rulesByName()) {
      if (kind[rule] !== wanted || !this.fitsClass(objectClass[rule] as number)) continue
      if (!this.source.type(source[rule] as number) || !this.target.type(target[rule] as number)) continue
      if (boolean !== undefined && !booleans.mentionedBy(guard[rule] as number).includes(boolean)) continue
      if (this.permissions.length > 0 && !this.hasPermission(rule)) continue
      const branch = guard[rule] as number
      found(() => ({
        text: printRule(db, rule),
        ...(branch !== UNGUARDED && { enabled: booleans.holds(branch, NO_CHOICE) }),
      }))
    }
  }

  private hasPermission(rule: number): boolean {
    const { kind, objectClass, data, extended } = this.db.rules
    if ((kind[rule] as number) & TYPE_RULES) return false
    if ((kind[rule] as number) & EXTENDED_RULES) {
      return this.permissions.includes(extended[data[rule] as number]?.operation ?? '')
    }
    return (permissionBits(this.db, rule) & this.wantedBits(objectClass[rule] as number)) !== 0
  }

  private visitTransitions(kind: SelinuxRuleKind, found: (text: () => string) => void): void {
    const { db, source, target } = this
    const fitsObject = (rule: { target: number; objectClass: number }): boolean =>
      target.type(rule.target) && this.fitsClass(rule.objectClass)
    if (kind === 'type_transition') {
      for (const rule of db.nameTransitions()) {
        if (!fitsObject(rule)) continue
        for (const type of rule.sources) if (source.type(type)) found(() => printNameTransition(db, rule, type))
      }
    } else if (kind === 'range_transition') {
      for (const rule of db.rangeTransitions()) {
        if (source.type(rule.source) && fitsObject(rule)) found(() => printRangeTransition(db, rule))
      }
    } else if (kind === 'role_transition') {
      for (const rule of db.roleTransitions) {
        if (source.role(rule.source) && fitsObject(rule)) found(() => printRoleTransition(db, rule))
      }
    } else if (kind === 'role_allow' && !this.objectClass) {
      for (const { from, to } of db.roleAllows) {
        if (source.role(from) && target.role(to)) found(() => printRoleAllow(db, from, to))
      }
    }
  }

  /** A constraint bears on every source and target, so only its class and permissions are matched. */
  private visitConstraints(found: Visitor): void {
    for (const objectClass of this.objectClass ? [this.objectClass] : this.db.classes.all) {
      for (const constraint of objectClass.constraints) {
        if (this.permissions.length > 0 && !(constraint.permissions & this.wantedBits(objectClass.value))) continue
        found(() => ({ text: printConstraint(this.db, objectClass, constraint) }))
      }
    }
  }

  private fitsClass(value: number): boolean {
    return !this.objectClass || this.objectClass.value === value
  }

  private side(name: string | undefined): Side {
    if (!name) return { type: () => true, role: () => true }
    const { db, index } = this
    const [type, role] = [db.types.byName.get(name), db.roles.byName.get(name)]
    if (!type && !role) {
      throw unknownName('The policy has no type, attribute or role', name, [
        ...db.types.byName.keys(),
        ...db.roles.byName.keys(),
      ])
    }
    const keys = index.setOf(type && [type.value])
    if (type && !this.query.direct) {
      for (const member of index.members(type.value)) for (const key of db.keysOf(member)) keys.add(key)
    }
    return { type: (value) => keys.has(value), role: (value) => value === role?.value }
  }
}
