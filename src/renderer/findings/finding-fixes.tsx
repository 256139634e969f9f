import './changes.css'
import { CircleStop } from 'lucide-react'
import type { ReactElement } from 'react'
import type { FindingFix, FindingRepair, RepairProgress } from '../../shared/api/audit'
import type { Revision } from '../../shared/api/records'
import { cutKey } from '../../shared/api/repair'
import { effectTexts } from '../../shared/audit/fix-words'
import { useJob } from '../api/use-job'
import { FixCard } from '../result/repair/fix-card'
import { Button } from '../ui/button'
import { Badge, Callout, Waiting } from '../ui/feedback'
import { JobView } from '../ui/job-view'
import { AuditFixActions } from './fix-actions'

function badgeFor({ effect, unknown }: FindingFix, findingId: string, isPartial: boolean): ReactElement {
  if (effect?.worsens.length) return <Badge tone="unsafe">Opens something else</Badge>
  if (isPartial) return <Badge tone="unknown">Other routes remain</Badge>
  if (effect && !effect.closes.includes(findingId)) return <Badge tone="unknown">Leaves an equal exposure</Badge>
  if (unknown) return <Badge tone="unknown">Not known to be enough</Badge>
  return <Badge tone="accent">Would close it</Badge>
}

function Fixes({
  revision,
  repair,
  isDone,
}: {
  revision: Revision
  repair: FindingRepair
  isDone: boolean
}): ReactElement {
  const { finding, fixes, partial, targets, summary, unknown } = repair
  const card = (fix: FindingFix, title: string, name: string, isPartial = false): ReactElement => (
    <FixCard
      key={`${fix.cuts.map(cutKey)}`}
      {...{ fix, title }}
      badge={badgeFor(fix, finding.id, isPartial)}
      effects={fix.effect || isDone ? effectTexts(fix, finding, targets, revision.kind) : []}
    >
      <AuditFixActions
        {...{ revision, isPartial }}
        question={fix.question}
        effect={fix.effect}
        isPrimary={fix === fixes[0]}
        stem={`leakpath_${finding.id}_${name}`}
      />
    </FixCard>
  )
  return (
    <>
      {fixes.length > 0 ? (
        <p className="muted">{summary}</p>
      ) : (
        isDone && (
          <Callout kind="warning">
            {summary} {unknown?.reason === 'inconclusive' && unknown.advice}
          </Callout>
        )
      )}
      {fixes.map((fix, at) => card(fix, `Fix ${at + 1}`, `fix${at + 1}`))}
      {partial.map((fix) => card(fix, 'Remove the cause only', 'cause', true))}
    </>
  )
}

/** Fixes for all of a finding's sources. The first is shown while the others are still looked for. */
export function FindingFixes({
  revision,
  findingId,
  auditedAt,
}: {
  revision: Revision
  findingId: string
  auditedAt?: number
}): ReactElement {
  const job = useJob('fixes.find', { revisionId: revision.id, findingId }, true, String(auditedAt))
  const progress: RepairProgress | undefined = job.progress
  const { data, error } = job.query
  const { soFar } = progress ?? {}
  const hasOne = [...(soFar?.fixes ?? []), ...(soFar?.partial ?? [])].some(({ effect }) => effect)
  // What was found before the search was cancelled still holds.
  const repair = data ?? (hasOne ? soFar : undefined)
  return (
    <section className="finding-fixes stack-tight" aria-label="Fixes">
      {repair ? (
        <Fixes revision={revision} repair={repair} isDone={!!(data ?? error)} />
      ) : (
        <JobView job={job}>{() => null}</JobView>
      )}
      {repair && !data && !error && (
        <div className="row">
          <Waiting>{progress?.phase}…</Waiting>
          <Button variant="quiet" icon={CircleStop} onPress={job.cancel}>
            Stop
          </Button>
        </div>
      )}
    </section>
  )
}
