import { RotateCw, ShieldAlert, ShieldCheck, ShieldQuestionMark } from 'lucide-react'
import type { ReactElement, ReactNode } from 'react'
import type { JudgedAudit, StoredAudit } from '../../shared/api/audit'
import type { RunOptions } from '../../shared/api/question'
import { questionQualifiers } from '../../shared/api/question-words'
import type { Revision } from '../../shared/api/records'
import { auditHeadline, FIRST_FINDINGS } from '../../shared/audit/words'
import { useMostMemory } from '../api/use-most-memory'
import { Warnings } from '../result/explanations'
import { waysOn } from '../result/ways-on'
import { Banner } from '../ui/banner'
import { Button } from '../ui/button'
import { Capped } from '../ui/capped'
import { Callout, EmptyState } from '../ui/feedback'
import { formatDuration, formatTime } from '../ui/format'
import { Bullets, Card, Scroller } from '../ui/layout'
import { AdviceCards } from './advice-cards'
import { ClosedList, FindingList } from './finding-list'
import { ScopeCard } from './scope-card'

const MARKS = {
  safe: ShieldCheck,
  accent: ShieldCheck,
  neutral: ShieldCheck,
  unsafe: ShieldAlert,
  unknown: ShieldQuestionMark,
}
const MOST_UNDECIDED = 5

interface Rerun {
  options: RunOptions
  onRerun(changes: Partial<RunOptions>): void
}

function Undecided({ audit: { undecided }, rerun }: { audit: JudgedAudit; rerun: Rerun }): ReactElement | null {
  const mostMemory = useMostMemory()
  const unknown = undecided[0]?.unknown
  if (!unknown) return null
  const isOfBudget = unknown.reason === 'time' || unknown.reason === 'memory'
  const ways = isOfBudget ? waysOn(unknown, rerun.options, mostMemory).filter(({ changes }) => !changes.strategy) : []
  return (
    <Callout kind="warning" title="Undecided, which does not mean safe">
      <div className="stack-tight">
        <Capped items={undecided} first={MOST_UNDECIDED}>
          {(shown) => <Bullets items={shown.map(({ title }) => title)} />}
        </Capped>
        {ways.length === 0 && <p>{unknown.advice}</p>}
        <div className="row">
          {ways.map(({ label, changes }) => (
            <Button key={label} icon={RotateCw} onPress={() => rerun.onRerun(changes)}>
              {label}
            </Button>
          ))}
        </div>
      </div>
    </Callout>
  )
}

interface Props {
  revision: Revision
  audit: JudgedAudit
  /** The same, where it is stored. Only then can findings be accepted. */
  stored?: StoredAudit
  rerun: Rerun
  actions?: ReactNode
}

export function AuditView({ revision, audit, stored, rerun, actions }: Props): ReactElement {
  const { findings, closed = [], undecided, conditions, milliseconds, warnings } = audit
  const headline = auditHeadline(audit)
  const open = findings.filter(({ accepted }) => !accepted)
  const accepted = findings.filter((finding) => finding.accepted)
  const Mark = open.length > 0 ? ShieldAlert : MARKS[headline.tone]
  const facts = [
    stored?.since !== undefined && `Set against revision ${stored.since}`,
    ...questionQualifiers(conditions),
    stored && formatTime(stored.createdAt),
    formatDuration(milliseconds),
  ]
  return (
    <>
      <Banner label="Audit" {...headline} mark={<Mark color="var(--tone)" />} facts={facts} actions={actions} />
      <Scroller label="The audit">
        <div className="audit-columns">
          <div className="stack">
            <Warnings warnings={warnings} />
            <Undecided audit={audit} rerun={rerun} />
            {open.length > 0 && (
              <Capped items={open} first={FIRST_FINDINGS}>
                {(shown) => <FindingList revision={revision} findings={shown} canAccept={!!stored} />}
              </Capped>
            )}
            {findings.length + undecided.length === 0 && (
              <Card>
                <EmptyState icon={ShieldCheck} title="Nothing was found">
                  Each target was proved out of reach, or is held only by design. This says nothing of other targets.
                </EmptyState>
              </Card>
            )}
            {accepted.length > 0 && <FindingList title="Accepted" revision={revision} findings={accepted} canAccept />}
            {closed.length > 0 && <ClosedList title={`Closed since revision ${stored?.since}`} findings={closed} />}
          </div>
          <div className="stack">
            {stored && <AdviceCards revision={revision} audit={stored} />}
            <ScopeCard revision={revision} audit={audit} />
          </div>
        </div>
      </Scroller>
    </>
  )
}
