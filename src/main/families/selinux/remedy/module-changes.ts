// Cuts as resources/selinux/fix/cuts.py takes them: by the CIL statement that each changes, and with names in place of numbers.

import { distinct } from '../../collections'
import { type Condition, type Guard, nameOf, type PolicyDb, UNGUARDED } from '../binary/policy-db'
import { undenied } from '../cuts/denials'
import { attributesOf } from '../cuts/memberships'
import { seemsOptimised } from '../cuts/optimised'
import type { ResolvedCut } from '../cuts/resolve'
import { type Access, accessOf } from './made-cut'

type Expression = string | Expression[]

export interface ModuleChange {
  readonly change: string
  /** The source and target of each rule that goes. */
  readonly pairs?: readonly (readonly [string, string])[]
  readonly class?: string
  readonly permissions?: readonly string[]
  /** Only rules under this condition go, or with `null` only those under none. Without it, all do. */
  readonly condition?: Expression | null
  /** Only the rule for the very pair goes. Those that name one of these attributes are other rules, and stay. */
  readonly spare?: readonly string[]
  readonly names?: readonly string[]
  readonly attributes?: readonly string[]
}

const OPERATORS = { '&&': 'and', '||': 'or', '^': 'xor', '==': 'eq', '!=': 'neq' }

function conditionOf(db: PolicyDb, guard: Guard): Expression | null {
  if (guard === UNGUARDED) return null
  const stack: Expression[] = []
  for (const term of db.conditions[guard >> 1] as Condition) {
    if (typeof term === 'number') stack.push(nameOf(db.booleans, term))
    else stack.push(term === '!' ? ['not', ...stack.splice(-1)] : [OPERATORS[term], ...stack.splice(-2)])
  }
  return guard & 1 ? (stack[0] as Expression) : ['not', ...stack]
}

/** Nothing for a boolean, which is set and not changed. */
export function moduleChange(whole: PolicyDb, cut: ResolvedCut): ModuleChange | undefined {
  const db = undenied(whole)
  const type = (key: number): string => nameOf(db.types, key)
  const role = (value: number): string => nameOf(db.roles, value)
  switch (cut.kind) {
    case 'allow':
    case 'type_transition': {
      const rule = cut.rules[0] as number
      const [source, target] = [db.rules.source[rule] as number, db.rules.target[rule] as number]
      const stored = {
        pairs: [[type(source), type(target)] as const],
        class: nameOf(db.classes, db.rules.objectClass[rule] as number),
        condition: conditionOf(db, db.rules.guard[rule] as Guard),
      }
      if (cut.kind === 'type_transition') return { change: 'typetransition', ...stored }
      const permissions = accessOf(db, cut)?.permissions
      // The rules that this one hides would take its place.
      if (seemsOptimised(db)) return { change: 'allow', pairs: stored.pairs, class: stored.class, permissions }
      const spare = distinct([source, target].flatMap((key) => attributesOf(db, key))).map(type)
      return { change: 'allow', ...stored, permissions, spare }
    }
    case 'permission': {
      const { source, target, className, permissions } = accessOf(db, cut) as Access
      const pairs: [string, string][] =
        target === 'self' ? cut.denial.sources.types.map((each) => [type(each), type(each)]) : [[source, target]]
      return { change: 'allow', pairs, class: className, permissions }
    }
    case 'role_allow':
      return { change: 'roleallow', pairs: [[role(cut.from), role(cut.to)]] }
    case 'role_transition':
    case 'range_transition': {
      const { source, target, objectClass } = cut.rule
      const [change, from] =
        cut.kind === 'role_transition' ? ['roletransition', role(source)] : ['rangetransition', type(source)]
      return { change, pairs: [[from, type(target)]], class: nameOf(db.classes, objectClass) }
    }
    case 'typeattribute':
      return { change: 'typeattribute', names: [type(cut.type)], attributes: cut.attributes.map(type) }
    case 'permissive':
      return { change: 'typepermissive', names: [type(cut.type)] }
    case 'type':
      return { change: 'type', names: cut.types.map(type) }
    case 'module':
      return { change: 'module', names: [cut.name] }
    case 'boolean':
      return undefined
  }
}

/** Every word that the change has. */
export function wordsOf(value: unknown): string[] {
  return typeof value === 'string' ? [value] : Object.values(value ?? {}).flatMap(wordsOf)
}
