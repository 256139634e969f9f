import './repair.css'
import { Play } from 'lucide-react'
import type { ReactElement, ReactNode } from 'react'
import type { Run } from '../../../shared/api/records'
import { type Cut, cutAction, cutKey, type Switch } from '../../../shared/api/repair'
import type { GraphNode, WitnessStep } from '../../../shared/api/result'
import { stepTitle } from '../../../shared/reports/steps'
import { useStartRun } from '../../api/use-start-run'
import { Button } from '../../ui/button'
import { Capped } from '../../ui/capped'
import { ErrorNotice, Loaded } from '../../ui/feedback'
import { Checkbox } from '../../ui/fields'
import { plural } from '../../ui/format'
import { RuleText } from '../../ui/rule-text'
import type { WhatIf } from './use-what-if'

const STEPS_AT_FIRST = 30

interface TogglesProps {
  whatIf: WhatIf
  cuts: readonly (Cut & Pick<Switch, 'breadth'>)[]
  action?(cut: Cut): string
}

function Toggles({ whatIf, cuts, action = cutAction }: TogglesProps): ReactElement {
  return (
    <ul className="toggles">
      {cuts.map((cut) => (
        <li key={cutKey(cut)}>
          <Checkbox
            isSelected={whatIf.isOn(cut)}
            onChange={() => whatIf.toggle(cut)}
            label={
              <span>
                <span className="muted">{action(cut)}</span> <RuleText text={cut.name} />
              </span>
            }
          />
          {cut.breadth && whatIf.isOn(cut) && <p className="muted small">{cut.breadth}</p>}
        </li>
      ))}
    </ul>
  )
}

export function WhatIfPanel({ whatIf, witness }: { whatIf: WhatIf; witness?: readonly WitnessStep[] }): ReactElement {
  const groupsOf = (switches: readonly Switch[]) => {
    const groups = [...(witness ?? []).map((step, at) => `${at + 1}. ${stepTitle(step)}`), 'The leak itself'].map(
      (title) => ({ title, cuts: [] as Switch[] }),
    )
    for (const each of switches) groups.at(each.steps[0] ?? -1)?.cuts.push(each)
    return groups.filter(({ cuts }) => cuts.length > 0)
  }
  return (
    <>
      <p className="muted">
        Choose what to switch off, here or by clicking a vertex, and run the question again. The policy stays as it is.
      </p>
      {whatIf.made.length > 0 && (
        <section className="stack-tight">
          <h2>Already part of this question</h2>
          <Toggles
            whatIf={whatIf}
            cuts={whatIf.made}
            action={(cut) => (cut.kind === 'boolean' ? cutAction(cut) : 'Remove')}
          />
        </section>
      )}
      {witness && (
        <Loaded query={whatIf.switches}>
          {(switches) => (
            <Capped items={groupsOf(switches)} first={STEPS_AT_FIRST}>
              {(groups) =>
                groups.map(({ title, cuts }) => (
                  <section key={title} className="stack-tight">
                    <h2>{title}</h2>
                    <Toggles whatIf={whatIf} cuts={cuts} />
                  </section>
                ))
              }
            </Capped>
          )}
        </Loaded>
      )}
    </>
  )
}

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

export function WhatIfBar({ run: { revisionId, options }, whatIf }: { run: Run; whatIf: WhatIf }): ReactElement | null {
  const start = useStartRun()
  const { changes, question, reset } = whatIf
  if (changes.length === 0) return null
  return (
    <section className="what-if-bar stack-tight" aria-label="Chosen changes">
      <ErrorNotice error={start.error} />
      <div className="row">
        <b>{plural(changes.length, 'change')}</b>
        <code className="muted truncate grow">{changes.map(({ name }) => name).join('  ·  ')}</code>
        <Button variant="quiet" onPress={reset}>
          Reset
        </Button>
        <Button
          variant="primary"
          icon={Play}
          isPending={start.isPending}
          onPress={() => start.mutate({ revisionId, question, options })}
        >
          Run what-if
        </Button>
      </div>
    </section>
  )
}
