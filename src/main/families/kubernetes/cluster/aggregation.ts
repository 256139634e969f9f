import type { Labels, Requirement, WrittenRole } from '../manifests/objects'

export function meets(labels: Labels, { key, operator, values }: Requirement): boolean {
  const value = labels.get(key)
  if (operator === 'Exists' || operator === 'DoesNotExist') return (value !== undefined) === (operator === 'Exists')
  return (value !== undefined && values.includes(value)) === (operator === 'In')
}

/** The ClusterRoles that flow into an aggregating one, through any number of others. It is the first of them. */
export function flowingInto(aggregate: WrittenRole, clusterRoles: readonly WrittenRole[]): WrittenRole[] {
  const found = new Set([aggregate])
  for (const { selectors } of found) {
    if (!selectors) continue
    for (const other of clusterRoles) {
      if (selectors.some((selector) => selector.every((each) => meets(other.labels, each)))) found.add(other)
    }
  }
  return [...found]
}
