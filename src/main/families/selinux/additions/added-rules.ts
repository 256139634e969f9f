import { RuleIndex } from '../rules/rule-index'
import { withEdits } from './apply'
import { parseWrittenRule } from './parse-rules'

const lastAdded = new WeakMap<RuleIndex, { key: string; index: RuleIndex }>()

/** The policy with these statements too, written as `sesearch` prints them. */
export function withRules(index: RuleIndex, texts: readonly string[] = []): RuleIndex {
  if (texts.length === 0) return index
  const key = JSON.stringify(texts)
  const known = lastAdded.get(index)
  if (known?.key === key) return known.index
  const added = new RuleIndex(withEdits(index.db, texts.map(parseWrittenRule)).db)
  lastAdded.set(index, { key, index: added })
  return added
}
