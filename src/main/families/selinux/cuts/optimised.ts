// `secilc -O`, and `optimize-policy` in semanage.conf, leave out each rule that a wider one covers. Such a rule comes back
// when the wider one is cut from the source, and the compiled policy cannot show that.

import { memoizeWeakly } from '../../collections'
import { type PolicyDb, RULE_KINDS, UNGUARDED } from '../binary/policy-db'
import { undenied } from './denials'
import type { ResolvedCut } from './resolve'

/** A smaller policy may well have no redundant rule by its author's care. */
const LEAST_RULES = 2000

export const MAY_HIDE_RULES =
  'This policy seems to have been optimised, so it lacks the rules that wider ones cover. They come back when a wider rule or an attribute is taken away, and may open a route that is not seen here. Audit the system again after such a change.'

/** Nothing records it, but a large policy that was not optimised always has rules of one type that its attributes repeat. */
export const seemsOptimised = memoizeWeakly((db: PolicyDb): boolean => {
  const { rules } = db
  let seen = 0
  for (let rule = 0; rule < rules.count; rule++) {
    if (rules.kind[rule] !== RULE_KINDS.allow) continue
    seen++
    const [source, target, bits] = [
      rules.source[rule] as number,
      rules.target[rule] as number,
      rules.data[rule] as number,
    ]
    const covers = (other: number): boolean =>
      rules.guard[other] === UNGUARDED && rules.target[other] === target && ((rules.data[other] as number) & bits) !== 0
    const attributes = db.types.byValue[source]?.isAttribute ? [] : db.keysOf(source).filter((key) => key !== source)
    if (attributes.some((key) => rules.find(RULE_KINDS.allow, key, rules.objectClass[rule] as number).some(covers)))
      return false
  }
  return seen >= LEAST_RULES
})

/** Whether the cuts may take less from the policy's source than they do here. */
export function mayUncoverRules(db: PolicyDb, cuts: readonly ResolvedCut[]): boolean {
  return cuts.some(({ kind }) => kind === 'allow' || kind === 'typeattribute') && seemsOptimised(undenied(db))
}
