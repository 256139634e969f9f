import { RotateCw, ShieldAlert, ShieldCheck, ShieldEllipsis, ShieldQuestionMark } from 'lucide-react'
import { type ReactElement, type ReactNode, useMemo, useState } from 'react'
import type { FixEffect, JudgedAudit, StoredAudit } from '../../shared/api/audit'
import type { RunOptions } from '../../shared/api/question'
import { questionQualifiers } from '../../shared/api/question-words'
import type { Revision } from '../../shared/api/records'
import { isOpen } from '../../shared/audit/judge'
import { auditHeadline } from '../../shared/audit/words'
import { flowsOf } from '../../shared/audit-map/flows'
import { useMostMemory } from '../api/use-most-memory'
import { GapList } from '../gaps/gap-list'
import { waysOn } from '../result/ways-on'
import { Banner } from '../ui/banner'
import { Button } from '../ui/button'
import { Capped } from '../ui/capped'
import { Callout, EmptyState } from '../ui/feedback'
import { formatDuration, formatTime } from '../ui/format'
import { Bullets, Card, Scroller } from '../ui/layout'
import { AdviceCards } from './advice-cards'
import { AuditMap } from './audit-map'
import { AuditWarnings, PassedOver } from './audit-notices'
import { ChangeLists } from './change-lists'
import { FindingList } from './finding-list'
import { ShownFix } from './fix-actions'
import { ExpectedFindings, filterOf, OpenFindings } from './open-findings'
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
  const { findings, undecided, conditions, milliseconds, warnings } = audit
  const headline = auditHeadline(audit)
  const [detail, setDetail] = useState(0)
  const [node, setNode] = useState<string>()
  const [effect, setEffect] = useState<FixEffect>()
  const map = useMemo(() => flowsOf(audit, revision.kind, detail), [audit, revision.kind, detail])
  const filter = filterOf(map.flows, node)
  const lists = { revision, audit, canAccept: !!stored }
  const accepted = findings.filter((finding) => finding.accepted)
  const Mark = findings.some(isOpen)
    ? ShieldAlert
    : audit.assumed && headline.tone === 'accent'
      ? ShieldEllipsis
      : MARKS[headline.tone]
  const facts = [
    stored?.since !== undefined && `Set against revision ${stored.since}`,
    ...questionQualifiers(conditions),
    stored && formatTime(stored.createdAt),
    formatDuration(milliseconds),
  ]
  const shownFix = useMemo(() => ({ shown: effect, show: setEffect }), [effect])
  return (
    <ShownFix value={shownFix}>
      <Banner label="Audit" {...headline} mark={<Mark color="var(--tone)" />} facts={facts} actions={actions} />
      <Scroller label="The audit">
        <div className="audit-columns">
          <div className="stack audit-top">
            <AuditWarnings revision={revision} warnings={warnings} gaps={audit.gaps} />
            <Undecided audit={audit} rerun={rerun} />
            {stored?.passedOver && <PassedOver revision={stored.passedOver} />}
            {map.flows.length > 0 && (
              <AuditMap
                map={map}
                detail={detail}
                onDetail={setDetail}
                selected={filter?.node.id}
                onSelect={setNode}
                effect={effect}
                onClearEffect={() => setEffect(undefined)}
              />
            )}
          </div>
          <div className="stack">
            <ChangeLists audit={audit} since={stored?.since} />
            <OpenFindings {...lists} filter={filter} onClear={() => setNode(undefined)} />
            <GapList projectId={revision.projectId} of={audit} />
            {findings.length + undecided.length === 0 && !audit.gaps && (
              <Card>
                <EmptyState icon={ShieldCheck} title="Nothing was found">
                  Each target was proved out of reach{audit.assumed && ' in what was followed'}, or is held only by
                  design. This says nothing of other targets.
                </EmptyState>
              </Card>
            )}
            <ExpectedFindings {...lists} />
            {accepted.length > 0 && (
              <FindingList title="Accepted" revision={revision} audit={audit} findings={accepted} canAccept />
            )}
          </div>
          <div className="stack">
            {stored && <AdviceCards revision={revision} audit={stored} />}
            <ScopeCard revision={revision} audit={audit} />
          </div>
        </div>
      </Scroller>
    </ShownFix>
  )
}
