import { type Binding, resolveAll } from '../compile/conditions'
import { matches } from '../core/row-map'
import type { Vertex } from '../graph/vertices'
import { instancesOf, type Premise } from '../relaxation/demands'

export function undoes({ operator }: Vertex, binding: Binding, { need, row }: Premise): boolean {
  return operator.effects.some(
    ({ relation, positive, args, when }) =>
      relation === need.relation && positive !== need.positive && !when && matches(row, resolveAll(args, binding)),
  )
}

export const hardestFirst = (premises: readonly Premise[]): Premise[] => premises.toSorted((a, b) => b.cost - a.cost)

/** A premise goes first if the plan for another takes away what its own plan relies on (goal ordering). */
export function threatenedFirst(premises: readonly Premise[]): Premise[] {
  const sorted = hardestFirst(premises)
  if (sorted.filter(({ support }) => support).length < 2) return sorted
  const plans = sorted.map(({ support }) => (support ? instancesOf(support) : []))
  const isThreatened = plans.map((plan) => {
    const given = plan.flatMap((instance) => instance.premises.filter(({ support }) => !support))
    const others = plans.flat().filter((instance) => !plan.includes(instance))
    return others.some(({ vertex, binding }) => given.some((premise) => undoes(vertex, binding, premise)))
  })
  return [...sorted.filter((_, at) => isThreatened[at]), ...sorted.filter((_, at) => !isThreatened[at])]
}
