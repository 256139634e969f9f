import { typeIn } from '../../../../shared/families/selinux/context'
import type { Evidence } from '../../rulebook'
import { type ConstraintExpression, type Guard, nameOf } from '../binary/policy-db'
import { originOf, undenied } from '../cuts/denials'
import { Booleans, NO_CHOICE } from '../rules/booleans'
import type { RuleIndex } from '../rules/rule-index'
import { type Check, Checks, checksOf } from './checks'

/** `restricts` where a name in the list is held to more than one that is not. */
type NameTest = Extract<ConstraintExpression, { kind: 'names' }> & { readonly restricts: boolean }

export function nameTests(expression: ConstraintExpression, isNegated = false): NameTest[] {
  if (expression.kind === 'not') return nameTests(expression.body, !isNegated)
  if (expression.kind === 'and' || expression.kind === 'or')
    return [expression.left, expression.right].flatMap((each) => nameTests(each, isNegated))
  return expression.kind === 'names'
    ? [{ ...expression, restricts: (expression.comparison === '==') === isNegated }]
    : []
}

/** What one policy's witnesses and changed transitions rely on. */
export class Reliance {
  /** The permission bits that are used of each allow rule. */
  readonly rules = new Map<number, number>()
  /** Printed statements, and topics such as `boolean NAME` or `role ROLE TYPE`, which hold for either policy. */
  readonly topics = new Set<string>()

  constructor(index: RuleIndex, { findings, edges }: Evidence) {
    const anyBooleans = new Checks(index, new Booleans(index.db, NO_CHOICE, () => true))
    for (const edge of edges) {
      for (const check of anyBooleans.ofEdge(edge)) this.addCheck(anyBooleans, check)
      if (edge.via) this.topics.add(`type_transition ${edge.from} ${edge.via}`)
    }
    for (const finding of findings.filter(({ witness }) => witness)) {
      const { checks, bySteps } = checksOf(index, finding)
      for (const check of bySteps.flat()) this.addCheck(checks, check)
      for (const { because, transition, booleans = {} } of finding.witness ?? []) {
        for (const statement of because) this.topics.add(statement)
        for (const name of Object.keys(booleans)) this.topics.add(`boolean ${name}`)
        if (!transition) continue
        const { from, to, via } = transition
        if (via) this.topics.add(`type_transition ${typeIn(from)} ${typeIn(via)}`)
        for (const [user, role, type] of [from.split(':'), to.split(':')]) {
          if (role) this.topics.add(`user ${user}`).add(`user ${user} ${role}`).add(`role ${role} ${type}`)
        }
      }
    }
  }

  private addCheck({ booleans, index }: Checks, { className, source, targets, rules, bit }: Check): void {
    const db = undenied(index.db)
    const name = (key: number): string => nameOf(db.types, key)
    const addMembers = (key: number, types: readonly number[]): void => {
      for (const type of types) this.topics.add(`attribute ${name(key)} ${name(type)}`)
    }
    this.topics.add(`type ${name(source)}`)
    for (const rule of rules.map((piece) => originOf(index.db, piece))) {
      this.rules.set(rule, (this.rules.get(rule) ?? 0) | bit)
      addMembers(db.rules.source[rule] as number, [source])
      addMembers(db.rules.target[rule] as number, targets)
      for (const each of booleans.mentionedBy(db.rules.guard[rule] as Guard))
        this.topics.add(`boolean ${nameOf(db.booleans, each)}`)
    }
    const objectClass = db.classes.byName.get(className)
    for (const [permission, each] of objectClass?.permissions ?? [])
      if (each === bit) this.topics.add(`check ${className} ${permission}`)
    for (const { permissions, expression } of objectClass?.constraints ?? []) {
      for (const { part, written, ofTarget } of permissions & bit ? nameTests(expression) : []) {
        for (const key of (part === 'type' && written?.values()) || []) addMembers(key, ofTarget ? targets : [source])
      }
    }
  }
}
