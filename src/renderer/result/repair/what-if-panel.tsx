import './repair.css'
import type { ReactElement } from 'react'
import { cutAction, type Switch } from '../../../shared/api/repair'
import type { WitnessStep } from '../../../shared/api/result'
import { stepTitle } from '../../../shared/reports/steps'
import { Capped } from '../../ui/capped'
import { Loaded } from '../../ui/feedback'
import { Toggles } from './toggles'
import type { WhatIf } from './use-what-if'

const STEPS_AT_FIRST = 30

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
