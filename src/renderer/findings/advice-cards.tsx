import { PLAN_LEAVES_GAPS } from '../../shared/reports/gap-words'
import './changes.css'
import { type ReactElement, useState } from 'react'
import type { PlanStep, StoredAudit } from '../../shared/api/audit'
import type { Revision } from '../../shared/api/records'
import { type Cut, cutAction, cutKey } from '../../shared/api/repair'
import { joinEffects } from '../../shared/audit/effect'
import { planStepText, switchGain } from '../../shared/audit/fix-words'
import { useJob } from '../api/use-job'
import { Button } from '../ui/button'
import { JobView } from '../ui/job-view'
import { Card } from '../ui/layout'
import { RuleText } from '../ui/rule-text'
import { AuditFixActions, ShowOnMap } from './fix-actions'

const PLAN = 'Plan'
const SWITCHES = 'Booleans that would open the most'

interface Props {
  revision: Revision
  audit: StoredAudit
}

function CutLine({ cut }: { cut: Cut }): ReactElement {
  return (
    <p className="advice-cut" title={cut.name}>
      <b>{cutAction(cut)}</b> <RuleText text={cut.name} />
    </p>
  )
}

/** `steps` end with this one, which builds on the others. */
function Step({ revision, audit, steps }: Props & { steps: readonly PlanStep[] }): ReactElement {
  // Working out the files opens the policy again, so it waits until they are wanted.
  const [isWanted, setWanted] = useState(false)
  const step = steps.at(-1) as PlanStep
  const effect = joinEffects(steps.map((each) => each.effect))
  const number = steps.length
  return (
    <li>
      <p className="eyebrow">Step {number}</p>
      {step.cuts.map((cut) => (
        <CutLine key={cutKey(cut)} cut={cut} />
      ))}
      {planStepText(step, audit.targets, revision.kind).map((text) => (
        <p key={text} className="muted small">
          {text}
        </p>
      ))}
      {isWanted ? (
        <AuditFixActions
          revision={revision}
          question={step.question}
          isPartial={step.effect.closes.length === 0}
          effect={effect}
          isPrimary
          stem={`leakpath_plan_${number}`}
        />
      ) : (
        <div className="fix-actions">
          <Button onPress={() => setWanted(true)}>
            {number === 1 ? 'Make this step…' : `Make steps 1 to ${number}…`}
          </Button>
          <ShowOnMap effect={effect} />
        </div>
      )}
    </li>
  )
}

function Advising({ revision, audit }: Props): ReactElement {
  const [attempt] = useState(() => crypto.randomUUID())
  const job = useJob('audits.advise', { revisionId: revision.id }, true, `${audit.createdAt} ${attempt}`)
  return (
    <Card title={PLAN} flush>
      <div className="advising">
        <JobView job={job}>{() => null}</JobView>
      </div>
    </Card>
  )
}

/** Each change is tried by auditing again, so these come after the findings. */
export function AdviceCards(props: Props): ReactElement {
  const { advice } = props.audit
  if (!advice) return <Advising {...props} />
  const { plan = [], switches, isComplete } = advice
  return (
    <>
      {plan.length > 0 && (
        <Card title={PLAN} flush>
          <ol className="plan" aria-label={PLAN}>
            {plan.map((step, at) => (
              <Step key={`${step.cuts.map(cutKey)}`} {...props} steps={plan.slice(0, at + 1)} />
            ))}
          </ol>
        </Card>
      )}
      {switches.length > 0 && (
        <Card title={SWITCHES} flush>
          <ul className="advice-list" aria-label={SWITCHES}>
            {switches.map((each) => (
              <li key={each.cut.name}>
                <CutLine cut={each.cut} />
                <p className="muted small">{switchGain(each, props.revision.kind)}</p>
              </li>
            ))}
          </ul>
        </Card>
      )}
      {plan.length > 0 && props.audit.gaps && <p className="muted small">{PLAN_LEAVES_GAPS}</p>}
      {!isComplete && <p className="muted small">Not every change could be tried in the time allowed.</p>}
    </>
  )
}
