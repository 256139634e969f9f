import type { ReactNode } from 'react'
import type { Cut } from '../../../shared/api/repair'
import type { GraphNode } from '../../../shared/api/result'
import { Toggles } from './toggles'
import type { WhatIf } from './use-what-if'

export function graphToggles(whatIf: WhatIf): {
  toggles(vertex: GraphNode): ReactNode
  isCut(vertex: GraphNode): boolean
} {
  const cutsAt = ({ kind, title, labels, steps }: GraphNode): Cut[] => {
    const switches = whatIf.switches.data ?? []
    if (kind !== 'command') return []
    if (steps.length > 0) return switches.filter((each) => each.steps.some((step) => steps.includes(step)))
    // A vertex that only picks the context to start in is no command of the policy.
    if (whatIf.hasTypes && title === 'begin') return []
    return [
      ...(whatIf.hasTypes && labels.type ? [{ kind: 'type' as const, name: labels.type }] : []),
      { kind: 'command', name: title },
    ]
  }
  return {
    isCut: (vertex) => whatIf.changes.length > 0 && cutsAt(vertex).some(whatIf.isOn),
    toggles: (vertex) =>
      cutsAt(vertex).length > 0 && (
        <div className="vertex-toggles">
          <p className="eyebrow">What if</p>
          <Toggles whatIf={whatIf} cuts={cutsAt(vertex)} />
        </div>
      ),
  }
}
