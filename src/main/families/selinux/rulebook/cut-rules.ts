import { InputError } from '../../../../shared/api/input-error'
import { memoizeWeakly } from '../../collections'
import type { PolicyDb } from '../binary/policy-db'
import { withCutsMade } from '../cuts/apply'
import { MAY_HIDE_RULES, mayUncoverRules } from '../cuts/optimised'
import { resolveCut } from '../cuts/resolve'
import { RuleIndex } from '../rules/rule-index'

/** A search goes back and forth between the question's own cuts and those that it is trying. */
const MOST_KEPT = 2

const recentCuts = memoizeWeakly((_: RuleIndex) => new Map<string, RuleIndex>())
const doubtful = new WeakSet<RuleIndex>()

/** The policy with these cuts made, written as `--cut-rule` takes them. */
export function withoutRules(index: RuleIndex, texts: readonly string[] = []): RuleIndex {
  if (texts.length === 0) return index
  const [recent, key] = [recentCuts(index), JSON.stringify(texts)]
  const cut = recent.get(key) ?? cutIndex(index.db, texts)
  recent.delete(key)
  recent.set(key, cut)
  for (const old of [...recent.keys()].slice(0, -MOST_KEPT)) recent.delete(old)
  return cut
}

function cutIndex(db: PolicyDb, texts: readonly string[]): RuleIndex {
  const cuts = texts.map((text) => resolveCut(db, text))
  const index = new RuleIndex(withCutsMade(db, cuts))
  if (mayUncoverRules(db, cuts)) doubtful.add(index)
  return index
}

/** For an index that `withoutRules` gave. */
export function cutWarnings(index: RuleIndex): string[] {
  return doubtful.has(index) ? [MAY_HIDE_RULES] : []
}

export function hasRule(db: PolicyDb, text: string): boolean {
  try {
    return Boolean(resolveCut(db, text))
  } catch (error) {
    if (error instanceof InputError) return false
    throw error
  }
}
