import { useMutation } from '@tanstack/react-query'
import { Check, ChevronDown, ChevronUp, Route, Undo2, Wrench } from 'lucide-react'
import { type ReactElement, useState } from 'react'
import { navigate } from 'wouter/use-hash-location'
import type { JudgedFinding } from '../../shared/api/audit'
import { MAX_NOTES_LENGTH } from '../../shared/api/limits'
import { DEFAULT_OPTIONS } from '../../shared/api/question'
import type { Revision } from '../../shared/api/records'
import { routes } from '../../shared/api/routes'
import { routeText, SEVERITY_TONES, standingOf } from '../../shared/audit/words'
import { call } from '../api/client'
import { Button } from '../ui/button'
import { Badge, ErrorNotice } from '../ui/feedback'
import { TextField } from '../ui/fields'
import { FormDialog } from '../ui/form-dialog'
import { attempt } from '../ui/toast'
import { FindingEvidence } from './finding-evidence'

interface Props {
  revision: Revision
  finding: JudgedFinding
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
        description="It holds in later revisions, until the finding gains a source or gets worse."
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
  const { id: findingId, severity, title, detail, question, change, accepted } = finding
  const { id: revisionId, projectId } = revision
  const [isOpen, toggle] = useUnfolded(`${revisionId} ${findingId}`)
  const [isAccepting, setAccepting] = useState(false)
  const show = useMutation({
    async mutationFn(tab: 'repair' | undefined) {
      // A fix for a model's leak is to close it for everyone, and not only for the first source.
      const { from: _, ...forAll } = question
      const asked = tab === 'repair' && question.leak !== undefined ? forAll : question
      const run = await call('runs.start', { revisionId, question: asked, options: DEFAULT_OPTIONS })
      navigate(routes.run(projectId, run.id, tab))
    },
  })
  const showing = (tab?: 'repair') => ({
    isPending: show.isPending && show.variables === tab,
    onPress: () => show.mutate(tab),
  })
  const [route, standing] = [
    routeText(finding),
    standingOf({ ...finding, change: change === 'new' ? undefined : change }, []),
  ]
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
        <p className="muted">{detail}</p>
        {standing && <p className="finding-standing">{standing}</p>}
        <div className="finding-foot">
          <code className="finding-route">{route}</code>
          <div className="finding-actions">
            <Button variant="quiet" icon={Route} {...showing()}>
              Route
            </Button>
            <Button variant="quiet" icon={isOpen ? ChevronUp : ChevronDown} aria-expanded={isOpen} onPress={toggle}>
              Rules
            </Button>
            <Button variant="quiet" icon={Wrench} {...showing('repair')}>
              Fix
            </Button>
            {canAccept && !accepted && (
              <Button variant="quiet" icon={Check} onPress={() => setAccepting(true)}>
                Accept…
              </Button>
            )}
            {canAccept && accepted && (
              <Button
                variant="quiet"
                icon={Undo2}
                onPress={() => attempt(() => call('audits.reopen', { projectId, findingId }))}
              >
                Reopen
              </Button>
            )}
          </div>
        </div>
        <ErrorNotice error={show.error} />
        {isOpen && <FindingEvidence revisionId={revisionId} finding={finding} />}
      </div>
      {isAccepting && <AcceptDialog {...props} onClose={() => setAccepting(false)} />}
    </li>
  )
}
