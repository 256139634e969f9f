import { InputError } from '../../../../shared/api/input-error'
import { memoizeWeakly } from '../../collections'
import type { PolicyDb } from '../binary/policy-db'
import { withCutsMade } from '../cuts/apply'
import { resolveCut } from '../cuts/resolve'
import { RuleIndex } from '../rules/rule-index'

/** A search goes back and forth between the question's own cuts and those that it is trying. */
const MOST_KEPT = 2

const recentCuts = memoizeWeakly((_: RuleIndex) => new Map<string, RuleIndex>())

/** The policy with these cuts made, written as `--cut-rule` takes them. */
export function withoutRules(index: RuleIndex, texts: readonly string[] = []): RuleIndex {
  if (texts.length === 0) return index
  const [recent, key] = [recentCuts(index), JSON.stringify(texts)]
  const cuts = (): PolicyDb =>
    withCutsMade(
      index.db,
      texts.map((text) => resolveCut(index.db, text)),
    )
  const cut = recent.get(key) ?? new RuleIndex(cuts())
  recent.delete(key)
  recent.set(key, cut)
  for (const old of [...recent.keys()].slice(0, -MOST_KEPT)) recent.delete(old)
  return cut
}

export function hasRule(db: PolicyDb, text: string): boolean {
  try {
    return Boolean(resolveCut(db, text))
  } catch (error) {
    if (error instanceof InputError) return false
    throw error
  }
}
