import { Check, ChevronDown, ChevronUp, Route, Undo2, Wrench } from 'lucide-react'
import { type ReactElement, useState } from 'react'
import type { Audit, JudgedFinding } from '../../shared/api/audit'
import { MAX_NOTES_LENGTH } from '../../shared/api/limits'
import { DEFAULT_OPTIONS } from '../../shared/api/question'
import type { Revision } from '../../shared/api/records'
import { worseningText } from '../../shared/audit/change-words'
import { leadsToText, routeText, SEVERITY_TONES, standingOf } from '../../shared/audit/words'
import { call } from '../api/client'
import { useStartRun } from '../api/use-start-run'
import { Button } from '../ui/button'
import { Badge, ErrorNotice } from '../ui/feedback'
import { TextField } from '../ui/fields'
import { FormDialog } from '../ui/form-dialog'
import { attempt } from '../ui/toast'
import { FindingEvidence } from './finding-evidence'
import { FindingFixes } from './finding-fixes'

interface Props {
  revision: Revision
  finding: JudgedFinding
  audit: Audit & { createdAt?: number }
  /** Only the findings of a stored audit can be accepted or fixed. */
  canAccept?: boolean
}

/** The list is drawn anew when an audit ends, which must not fold up the rules that someone is reading. */
const unfolded = new Set<string>()

function useUnfolded(key: string): [boolean, () => void] {
  const [isOpen, setOpen] = useState(unfolded.has(key))
  const toggle = (): void => {
    if (isOpen) unfolded.delete(key)
    else unfolded.add(key)
    setOpen(!isOpen)
  }
  return [isOpen, toggle]
}

function AcceptDialog({ revision, finding, onClose }: Props & { onClose(): void }): ReactElement {
  const [reason, setReason] = useState(finding.outgrew?.reason ?? '')
  const accept = (): Promise<null> => call('audits.accept', { revisionId: revision.id, findingId: finding.id, reason })
  return (
    <FormDialog title="Accept this finding" submitLabel="Accept" isWide onSubmit={accept} onClose={onClose}>
      <p className="finding-title">{finding.title}</p>
      <TextField
        label="Reason"
        description="It holds in later revisions, until one of its exposures is new or easier."
        autoFocus
        maxLength={MAX_NOTES_LENGTH}
        validate={(text) => (text.trim() ? null : 'Say why this may stay.')}
        value={reason}
        onChange={setReason}
      />
    </FormDialog>
  )
}

export function FindingRow(props: Props): ReactElement {
  const { revision, finding, canAccept } = props
  const { targets, createdAt: auditedAt } = props.audit
  const { id: findingId, severity, title, detail, question, change, accepted } = finding
  const { id: revisionId, projectId } = revision
  const [isOpen, toggle] = useUnfolded(`${revisionId} ${findingId}`)
  const [isAccepting, setAccepting] = useState(false)
  const [isFixing, toggleFixing] = useUnfolded(`${revisionId} ${findingId} fixes`)
  const show = useStartRun()
  const route = routeText(finding)
  // The badge says that it is new.
  const standing = standingOf(
    worseningText(finding, targets)
      ? finding
      : { ...finding, change: undefined, ...(change && { expected: undefined }) },
    targets,
  )
  return (
    <li className="finding">
      <div className="finding-marks">
        <Badge tone={accepted ? 'neutral' : SEVERITY_TONES[severity]}>
          <span data-severity={accepted ? undefined : severity}>{severity}</span>
        </Badge>
        {change && !accepted && <Badge tone="accent">{change}</Badge>}
      </div>
      <div className="finding-body">
        <p className="finding-title">{title}</p>
        <p className="muted">
          {detail} {leadsToText(finding, targets)}
        </p>
        {standing && <p className="finding-standing">{standing}</p>}
        <div className="finding-foot">
          <code className="finding-route">{route}</code>
          <div className="finding-actions">
            <Button
              variant="quiet"
              icon={Route}
              isPending={show.isPending}
              onPress={() => show.mutate({ revisionId, question, options: DEFAULT_OPTIONS })}
            >
              Route
            </Button>
            <Button variant="quiet" icon={isOpen ? ChevronUp : ChevronDown} aria-expanded={isOpen} onPress={toggle}>
              Rules
            </Button>
            {canAccept && (
              <Button variant="quiet" icon={Wrench} aria-expanded={isFixing} onPress={toggleFixing}>
                Fix
              </Button>
            )}
            {canAccept && !accepted && (
              <Button variant="quiet" icon={Check} onPress={() => setAccepting(true)}>
                Accept…
              </Button>
            )}
            {canAccept && accepted && (
              <Button
                variant="quiet"
                icon={Undo2}
                onPress={() => attempt(() => call('audits.reopen', { projectId, findingId, revisionId }))}
              >
                Reopen
              </Button>
            )}
          </div>
        </div>
        <ErrorNotice error={show.error} />
        {canAccept && isFixing && <FindingFixes revision={revision} findingId={findingId} auditedAt={auditedAt} />}
        {isOpen && <FindingEvidence revisionId={revisionId} finding={finding} />}
      </div>
      {isAccepting && <AcceptDialog {...props} onClose={() => setAccepting(false)} />}
    </li>
  )
}
