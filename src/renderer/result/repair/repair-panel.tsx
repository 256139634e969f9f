import { onOff } from '../../../shared/api/on-off'
import './repair.css'
import { ChevronRight, Play, TriangleAlert } from 'lucide-react'
import type { ReactElement } from 'react'
import type { Run } from '../../../shared/api/records'
import { cutAction, cutKey, type Fix, type Repair, type Switch } from '../../../shared/api/repair'
import type { WitnessStep } from '../../../shared/api/result'
import { routeOf } from '../../../shared/reports/steps'
import { plural } from '../../../shared/reports/words'
import type { Job } from '../../api/use-job'
import { useStartRun } from '../../api/use-start-run'
import { Button } from '../../ui/button'
import { Capped } from '../../ui/capped'
import { Badge, Callout, ErrorNotice } from '../../ui/feedback'
import { formatKey } from '../../ui/format'
import { JobView } from '../../ui/job-view'
import { RuleText } from '../../ui/rule-text'
import { VerdictBadge } from '../../ui/verdict'
import { StepView } from '../witness/step-view'

function FixCard({ run, fix: { cuts, question }, number }: { run: Run; fix: Fix; number: number }): ReactElement {
  const start = useStartRun()
  // Only the automatic strategy can prove safety.
  const rerun = () =>
    start.mutate({ revisionId: run.revisionId, question, options: { ...run.options, strategy: 'auto' } })
  return (
    <section className="fix" aria-label={`Fix ${number}`}>
      <header className="row">
        <h3>Fix {number}</h3>
        <span className="muted">{plural(cuts.length, 'cut')}, then</span>
        <VerdictBadge outcome="safe" />
        <span className="grow" />
        <Button icon={Play} isPending={start.isPending} onPress={rerun}>
          Run with this fix
        </Button>
      </header>
      <ErrorNotice error={start.error} />
      <ul>
        {cuts.map((cut) => (
          <li key={cutKey(cut)}>
            <p className="row">
              <span className="eyebrow">{cutAction(cut)}</span>
              {cut.isNew && <Badge tone="accent">New in this revision</Badge>}
            </p>
            <RuleText text={cut.name} />
            {cut.breadth && (
              <p className="breadth small">
                <TriangleAlert />
                {cut.breadth}
              </p>
            )}
          </li>
        ))}
      </ul>
    </section>
  )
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

function OtherWitness({ witness }: { witness: readonly WitnessStep[] }): ReactElement {
  return (
    <details className="other-witness">
      <summary>
        <ChevronRight />
        <code className="grow">{routeOf(witness)}</code>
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

function RepairView({ run, repair }: { run: Run; repair: Repair }): ReactElement {
  const { fixes, chokePoints, undecided, witnesses, unknown } = repair
  return (
    <>
      <section className="stack-tight">
        <h2>How to close it</h2>
        <p className="muted">
          {fixes.length > 1
            ? 'Any one of these fixes makes the question safe. The mildest comes first.'
            : fixes.length > 0
              ? 'This fix makes the question safe.'
              : repair.summary}
          {fixes.length > 0 && ' Run with a fix to read the proof and keep it in the history.'}
        </p>
        {unknown && (
          <Callout kind="warning">
            Some sets of cuts got no verdict{unknown.reason === 'inconclusive' ? '' : ' within this run’s budgets'}, so
            there may be fixes and choke points that are not listed.
          </Callout>
        )}
        {[...fixes.entries()].map(([at, fix]) => (
          <FixCard key={at} run={run} fix={fix} number={at + 1} />
        ))}
      </section>
      <section className="stack-tight">
        <h2>Choke points</h2>
        <p className="muted">
          {chokePoints.length > 0
            ? 'Every path passes each of these: without any one of them, the question is safe.'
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
          <OtherWitness key={at} witness={witness} />
        ))}
      </section>
    </>
  )
}

export function RepairPanel({ run, job }: { run: Run; job: Job<Repair> }): ReactElement {
  return <JobView job={job}>{(repair) => <RepairView run={run} repair={repair} />}</JobView>
}
