import { useMutation } from '@tanstack/react-query'
import { Check, Download, FlaskConical, TriangleAlert } from 'lucide-react'
import type { ReactElement } from 'react'
import { navigate } from 'wouter/use-hash-location'
import type { Run } from '../../../shared/api/records'
import { cutAction, cutKey, cutsOf, type Fix, fixFileName } from '../../../shared/api/repair'
import { routes } from '../../../shared/api/routes'
import { plural } from '../../../shared/reports/words'
import { call } from '../../api/client'
import { useJob } from '../../api/use-job'
import { useStartRun } from '../../api/use-start-run'
import { Button } from '../../ui/button'
import { Badge, ErrorNotice } from '../../ui/feedback'
import { ActionMenu } from '../../ui/menu'
import { RuleText } from '../../ui/rule-text'
import { saveFile } from '../../ui/save-file'
import { VerdictBadge } from '../../ui/verdict'

interface Props {
  run: Run
  fix: Fix
  number: number
  /** Only the latest revision can be mended. */
  isLatest: boolean
}

function Caution({ text }: { text: string | undefined }): ReactElement | null {
  if (!text) return null
  return (
    <p className="breadth small">
      <TriangleAlert />
      {text}
    </p>
  )
}

function FixActions({ run, fix: { question }, number, isLatest }: Props): ReactElement {
  const start = useStartRun()
  const forms = useJob('repair.forms', { runId: run.id, question }).query
  const apply = useMutation({
    mutationFn: () => call('repair.apply', { runId: run.id, question }),
    onSuccess: ({ projectId, id }) => navigate(routes.run(projectId, id)),
  })
  // Only the automatic strategy can prove safety.
  const rerun = () =>
    start.mutate({ revisionId: run.revisionId, question, options: { ...run.options, strategy: 'auto' } })
  const { files = [], notes = [], isEditable } = forms.data ?? {}
  const saves = files.map(({ name, title, text }) => ({
    label: title,
    onAction: () => saveFile(fixFileName(`leakpath_run${run.number}_fix${number}`, name), text, 'text/plain'),
  }))
  const made = cutsOf(run.question).length
  return (
    <footer className="stack-tight">
      <div className="fix-actions">
        {isEditable && isLatest && (
          <Button
            variant={number === 1 ? 'primary' : 'plain'}
            icon={Check}
            isPending={apply.isPending}
            onPress={() => apply.mutate()}
          >
            Apply as a new revision
          </Button>
        )}
        {saves.length > 0 && <ActionMenu label="Save as" icon={Download} showLabel actions={saves} />}
        <Button icon={FlaskConical} isPending={start.isPending} onPress={rerun}>
          Run with this fix
        </Button>
      </div>
      {made > 0 && saves.length > 0 && (
        <p className="muted small">The fix comes with the {plural(made, 'change')} that this run supposes.</p>
      )}
      {notes.map((note) => (
        <p key={note} className="muted small">
          {note}
        </p>
      ))}
      <ErrorNotice error={apply.error ?? start.error ?? forms.error} />
    </footer>
  )
}

export function FixCard(props: Props): ReactElement {
  const {
    fix: { cuts, loss, bypass },
    number,
  } = props
  return (
    <section className="fix" aria-label={`Fix ${number}`}>
      <header className="row">
        <h3>Fix {number}</h3>
        <span className="muted grow">{plural(cuts.length, 'cut')}</span>
        <VerdictBadge outcome={bypass ? 'bypassed' : 'safeIf'} />
      </header>
      <ul>
        {cuts.map((cut) => (
          <li key={cutKey(cut)}>
            <p className="row">
              <span className="eyebrow">{cutAction(cut)}</span>
              {cut.isNew && <Badge tone="accent">New in this revision</Badge>}
            </p>
            <RuleText text={cut.name} />
            <Caution text={cut.breadth} />
          </li>
        ))}
        {(loss ?? bypass) && (
          <li>
            <Caution text={bypass} />
            <Caution text={loss} />
          </li>
        )}
      </ul>
      <FixActions {...props} />
    </section>
  )
}
