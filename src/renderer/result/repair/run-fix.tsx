import { useMutation } from '@tanstack/react-query'
import { FlaskConical } from 'lucide-react'
import type { ReactElement } from 'react'
import { navigate } from 'wouter/use-hash-location'
import type { Run } from '../../../shared/api/records'
import { cutsOf, type Fix } from '../../../shared/api/repair'
import { routes } from '../../../shared/api/routes'
import { plural } from '../../../shared/reports/words'
import { call } from '../../api/client'
import { useJob } from '../../api/use-job'
import { useStartRun } from '../../api/use-start-run'
import { Button } from '../../ui/button'
import { Badge, ErrorNotice } from '../../ui/feedback'
import { VerdictBadge } from '../../ui/verdict'
import { FixButtons } from './fix-buttons'
import { FixCard } from './fix-card'

interface Props {
  run: Run
  fix: Fix
  number: number
  isLatest: boolean
}

/** A fix for the question of one run. */
export function RunFix({ run, fix, number, isLatest }: Props): ReactElement {
  const { bypass } = fix
  // What the project assumes is added when the question is asked.
  const question = { ...fix.question, assume: run.question.assume }
  const start = useStartRun()
  const forms = useJob('repair.forms', { runId: run.id, question }).query
  const apply = useMutation({
    mutationFn: () => call('repair.apply', { runId: run.id, question }),
    onSuccess: ({ projectId, id }) => navigate(routes.run(projectId, id)),
  })
  // Only the automatic strategy can prove safety.
  const rerun = (): void =>
    start.mutate({ revisionId: run.revisionId, question, options: { ...run.options, strategy: 'auto' } })
  const made = cutsOf(run.question).length
  const badge = fix.unknown ? (
    <Badge tone="unknown">Not known to be enough</Badge>
  ) : (
    <VerdictBadge outcome={bypass ? 'bypassed' : 'safeIf'} />
  )
  return (
    <FixCard fix={fix} title={`Fix ${number}`} badge={badge}>
      <FixButtons
        forms={forms}
        apply={isLatest ? apply : undefined}
        isPrimary={number === 1}
        stem={`leakpath_run${run.number}_fix${number}`}
      >
        <Button icon={FlaskConical} isPending={start.isPending} onPress={rerun}>
          Run with this fix
        </Button>
      </FixButtons>
      {made > 0 && !!forms.data?.files.length && (
        <p className="muted small">The fix comes with the {plural(made, 'change')} that this run supposes.</p>
      )}
      <ErrorNotice error={start.error} />
    </FixCard>
  )
}
