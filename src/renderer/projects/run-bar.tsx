import './run-bar.css'
import { useMutation } from '@tanstack/react-query'
import { CircleStop, FileClock, Play, X } from 'lucide-react'
import { type ReactElement, useState } from 'react'
import { Link, useLocation } from 'wouter'
import { navigate } from 'wouter/use-hash-location'
import type { ProjectOverview, Run } from '../../shared/api/records'
import { routes } from '../../shared/api/routes'
import { formatCount, plural } from '../../shared/reports/words'
import { call } from '../api/client'
import { useProgress } from '../api/events'
import { useLive } from '../api/hooks'
import { useUnsaved } from '../model/working-copy/use-working-copy'
import { Button, IconButton } from '../ui/button'
import { RunLabel } from '../ui/question-label'
import { attempt } from '../ui/toast'
import { outcomeOf, VerdictBadge } from '../ui/verdict'

const SHOWN_RUNS = 4

function QueuedRun({ run }: { run: Run }): ReactElement {
  const progress = useProgress(run.id)
  const cancel = () => attempt(() => call('runs.cancel', { runId: run.id }))
  return (
    <li className="row">
      <span className="run-bar-status">
        <VerdictBadge outcome={outcomeOf(run)} />
      </span>
      <Link href={routes.run(run.projectId, run.id)} className="truncate">
        <RunLabel run={run} />
      </Link>
      <span className="muted small truncate grow">
        {[`revision ${run.revisionNumber}`, progress?.phase].filter(Boolean).join(' · ')}
      </span>
      <IconButton label={`Cancel run ${run.number}`} icon={X} onPress={cancel} />
    </li>
  )
}

function Queue({ project: { id, activeCount } }: { project: ProjectOverview }): ReactElement {
  const { data: runs = [] } = useLive('runs.queue', { projectId: id, limit: SHOWN_RUNS })
  return (
    <section className="run-bar" aria-label="Queue">
      <div className="row">
        <h2>Queue</h2>
        <span className="muted grow">
          {plural(activeCount, 'run')} to go{activeCount > SHOWN_RUNS && `, ${formatCount(SHOWN_RUNS)} shown`}
        </span>
        <Button icon={CircleStop} onPress={() => attempt(() => call('runs.cancelAll', { projectId: id }))}>
          Cancel all
        </Button>
      </div>
      <ol>
        {runs.map((run) => (
          <QueuedRun key={run.id} run={run} />
        ))}
      </ol>
    </section>
  )
}

function Offer({ project, onDismiss }: { project: ProjectOverview; onDismiss(): void }): ReactElement {
  const runAll = useMutation({
    mutationFn: () =>
      attempt(async () => {
        await call('questions.run', { projectId: project.id })
        navigate(routes.screen(project.id, 'questions'))
      }),
  })
  const { unasked } = project.standing
  return (
    <section className="run-bar row" aria-label="New revision" data-tone="accent">
      <FileClock color="var(--tone)" />
      <p className="grow" role="status">
        <strong>Revision {project.revision?.number} is new.</strong> {plural(unasked, 'saved question')}{' '}
        {unasked === 1 ? 'has' : 'have'} not been run on it.
      </p>
      <Button variant="primary" icon={Play} isPending={runAll.isPending} onPress={() => runAll.mutate()}>
        Run all
      </Button>
      <IconButton label="Not now" icon={X} onPress={onDismiss} />
    </section>
  )
}

/** Under every screen of a project: the queue while it is busy, or the offer to ask a new revision the saved questions. */
export function RunBar({ project }: { project: ProjectOverview }): ReactElement | null {
  const { id, revision, standing, activeCount } = project
  const [location] = useLocation()
  // By number, which stays the same while autosave replaces the revision.
  const [dismissed, setDismissed] = useState<number>()
  const { copy } = useUnsaved(project)
  const isLoneRunShown = activeCount === 1 && location.startsWith(routes.screen(id, 'runs'))
  if (activeCount > 0 && !isLoneRunShown) return <Queue project={project} />
  const isNew = revision && revision.number > 1 && revision.number !== dismissed && standing.unasked > 0
  // A model with errors could only fail every question.
  const hasErrors = copy?.autosave.revision?.id === revision?.id && Boolean(copy?.checked?.problems.length)
  if (!isNew || hasErrors || location === routes.screen(id, 'questions')) return null
  return <Offer project={project} onDismiss={() => setDismissed(revision.number)} />
}
