import { GapList } from '../../gaps/gap-list'
import './repair.css'
import { ChevronRight, RotateCw } from 'lucide-react'
import type { ReactElement } from 'react'
import { onOff } from '../../../shared/api/on-off'
import type { CheckResult } from '../../../shared/api/question'
import type { Run } from '../../../shared/api/records'
import { cutKey, type Repair, type Switch } from '../../../shared/api/repair'
import type { WitnessStep } from '../../../shared/api/result'
import { routesOf } from '../../../shared/reports/steps'
import { plural } from '../../../shared/reports/words'
import { Button } from '../../ui/button'
import { Capped } from '../../ui/capped'
import { Callout } from '../../ui/feedback'
import { formatKey } from '../../ui/format'
import { JobView } from '../../ui/job-view'
import { RuleText } from '../../ui/rule-text'
import { StepView } from '../witness/step-view'
import { KeepChoices } from './keep-choices'
import { RunFix } from './run-fix'
import type { Repairing } from './use-repair'

interface Props {
  run: Run
  result: CheckResult
  repairing: Repairing
  isLatest: boolean
}

function Points({ label, points }: { label: string; points: readonly Switch[] }): ReactElement {
  return (
    <Capped items={points} first={12}>
      {(shown) => (
        <ul className="points" aria-label={label}>
          {shown.map((point) => (
            <li key={cutKey(point)}>
              <span className="muted">{formatKey(point.kind)}</span>
              <RuleText text={point.kind === 'boolean' ? `${point.name} = ${onOff(!point.value)}` : point.name} />
            </li>
          ))}
        </ul>
      )}
    </Capped>
  )
}

function OtherWitness({ witness, title }: { witness: readonly WitnessStep[]; title?: string }): ReactElement {
  return (
    <details className="other-witness">
      <summary>
        <ChevronRight />
        <code className="grow">{title}</code>
        <span className="muted small">{plural(witness.length, 'step')}</span>
      </summary>
      <Capped items={[...witness.entries()]} first={20}>
        {(steps) => (
          <ol>
            {steps.map(([at, step]) => (
              <li key={at}>
                <span className="muted">{at + 1}</span>
                <StepView step={step} isOpen />
              </li>
            ))}
          </ol>
        )}
      </Capped>
    </details>
  )
}

function outcomeOf(fixes: Repair['fixes']): string {
  return fixes.some((fix) => fix.unknown ?? fix.assumed) ? 'no route would be found' : 'the question would be safe'
}

function Fixes({ run, repair, repairing, isLatest }: Props & { repair: Repair }): ReactElement {
  const { fixes, unknown } = repair
  const outcome = outcomeOf(fixes)
  return (
    <section className="stack-tight">
      <h2>How to close it</h2>
      <p className="muted">
        {fixes.length > 1
          ? `With any one of these, ${outcome}. The one that takes least away comes first.`
          : fixes.length > 0
            ? `With this fix, ${outcome}.`
            : repair.summary}
      </p>
      {unknown && (
        <Callout kind="warning">
          Some sets of cuts got no verdict{unknown.reason === 'inconclusive' ? '' : ' within this run’s budgets'}, so
          there may be fixes and choke points that are not listed.
        </Callout>
      )}
      {[...fixes.entries()].map(([at, fix]) => (
        <RunFix key={at} run={run} fix={fix} number={at + 1} isLatest={isLatest} />
      ))}
      <GapList projectId={run.projectId} of={repair} run={run} />
      {(unknown || run.isImported) && (
        <div>
          <Button icon={RotateCw} onPress={() => repairing.search(repairing.keep)}>
            Search again
          </Button>
        </div>
      )}
    </section>
  )
}

function Background({ repair: { chokePoints, undecided, witnesses, fixes } }: { repair: Repair }): ReactElement {
  const titles = routesOf(witnesses)
  return (
    <>
      <section className="stack-tight">
        <h2>Choke points</h2>
        <p className="muted">
          {chokePoints.length > 0
            ? `Every path passes each of these: without any one of them, ${outcomeOf(fixes)}.`
            : undecided.length > 0
              ? 'None has been confirmed.'
              : 'None: no single cut closes every path.'}
        </p>
        {chokePoints.length > 0 && <Points label="Choke points" points={chokePoints} />}
        {undecided.length > 0 && <p className="muted">Of these it is not known:</p>}
        {undecided.length > 0 && <Points label="Not known" points={undecided} />}
      </section>
      <section className="stack-tight">
        <h2>Other witnesses</h2>
        {witnesses.length < 2 && <p className="muted">No other was found by cutting what the first relies on.</p>}
        {[...witnesses.slice(1).entries()].map(([at, witness]) => (
          <OtherWitness key={at} witness={witness} title={titles[at + 1]} />
        ))}
      </section>
    </>
  )
}

export function RepairPanel(props: Props): ReactElement {
  const { repair, job } = props.repairing
  return (
    <>
      {repair ? <Fixes {...props} repair={repair} /> : <JobView job={job}>{() => null}</JobView>}
      <KeepChoices {...props} />
      {repair && <Background repair={repair} />}
    </>
  )
}
