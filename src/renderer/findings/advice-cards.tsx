import type { ReactElement } from 'react'
import type { FixEffect, StoredAudit } from '../../shared/api/audit'
import type { Revision } from '../../shared/api/records'
import { type Cut, cutAction } from '../../shared/api/repair'
import { cutGain, switchGain } from '../../shared/audit/words'
import { useJob } from '../api/use-job'
import { JobView } from '../ui/job-view'
import { Card } from '../ui/layout'
import { RuleText } from '../ui/rule-text'

const CUTS = 'Cuts that close the most'

function Changes({
  title,
  changes,
}: {
  title: string
  changes: readonly (readonly [Cut, string])[]
}): ReactElement | null {
  if (changes.length === 0) return null
  return (
    <Card title={title} flush>
      <ul className="advice-list" aria-label={title}>
        {changes.map(([cut, effect]) => (
          <li key={cut.name}>
            <p className="advice-cut" title={cut.name}>
              <b>{cutAction(cut)}</b> <RuleText text={cut.name} />
            </p>
            <p className="muted small">{effect}</p>
          </li>
        ))}
      </ul>
    </Card>
  )
}

function Advising({ revision, audit }: Props): ReactElement {
  const job = useJob('audits.advise', { revisionId: revision.id }, true, String(audit.createdAt))
  return (
    <Card title={CUTS} flush>
      <div className="advising">
        <JobView job={job}>{() => null}</JobView>
      </div>
    </Card>
  )
}

interface Props {
  revision: Revision
  audit: StoredAudit
  onSelect?(effect: FixEffect | undefined): void
}

/** Each change is tried by auditing again, so these come after the findings. */
export function AdviceCards(props: Props): ReactElement {
  const { advice } = props.audit
  const { kind } = props.revision
  if (!advice) return <Advising {...props} />
  return (
    <>
      <Changes title={CUTS} changes={advice.cuts.map((each) => [each.cut, cutGain(each, kind)])} />
      <Changes
        title="Booleans that would open the most"
        changes={advice.switches.map((each) => [each.cut, switchGain(each, kind)])}
      />
      {!advice.isComplete && <p className="muted small">Not every change could be tried in the time allowed.</p>}
    </>
  )
}
