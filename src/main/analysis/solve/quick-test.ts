import { type Binding, type Operator, resolveAll } from '../compile/conditions'
import { ANY } from '../core/atoms'
import { type StoredFact, StoredRelation } from '../core/relations'

/** Looks up once the facts that the bound variables pin down, for an operator that is tried in many states. False rules it out. */
export function quickTest({ conditions }: Operator, binding: Binding): () => boolean {
  const present: StoredFact[] = []
  const absent: StoredFact[] = []
  for (const each of conditions) {
    if (each.kind !== 'literal' || !each.dynamic || !(each.relation instanceof StoredRelation)) continue
    const row = resolveAll(each.args, binding)
    if (!row.includes(ANY)) (each.positive ? present : absent).push(each.relation.intern(row))
  }
  return () => {
    for (const fact of present) if (!fact.present) return false
    for (const fact of absent) if (fact.present) return false
    return true
  }
}
