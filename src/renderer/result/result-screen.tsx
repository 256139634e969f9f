import { pictureSlack } from '../../shared/api/route-graph'
import { useRepair } from './repair/use-repair'
import { useRoutes } from './routes/use-routes'
import './result.css'
import { Pencil, Play, RotateCw, Wrench } from 'lucide-react'
import { type ReactElement, useState } from 'react'
import { Redirect } from 'wouter'
import { navigate } from 'wouter/use-hash-location'
import type { RunOptions } from '../../shared/api/question'
import { isActive, type Project, type Run } from '../../shared/api/records'
import { routes } from '../../shared/api/routes'
import { useFixed, useLive } from '../api/hooks'
import { useStartRun } from '../api/use-start-run'
import { CompareButton } from '../compare/compare-button'
import { repeatRun } from '../history/runs/repeat'
import { RunRecord, RunRecordActions } from '../history/runs/run-record'
import { setDraft } from '../questions/draft'
import { Button, IconButton } from '../ui/button'
import { Callout, ErrorNotice, Loaded } from '../ui/feedback'
import { Screen } from '../ui/layout'
import { QuestionLabel } from '../ui/question-label'
import { ExportRun } from './export-run'
import { Findings } from './findings'
import { NoResult } from './no-result'
import { RunProgress } from './run-progress'
import { VerdictBanner } from './verdict-banner'

interface Props {
  project: Project
  /** The tab to open on. */
  opening?: string
}

function RunView({ project, run, opening }: Props & { run: Run }): ReactElement {
  const { id, revisionId, question, options } = run
  const hasResult = run.status === 'done' || run.status === 'cancelled'
  const result = useFixed('runs.result', { runId: id }, { enabled: hasResult })
  const start = useStartRun()
  const rerun = (changes: Partial<RunOptions>) =>
    start.mutate({ revisionId, question, options: { ...options, ...changes } })
  const change = () => {
    setDraft(project.id, run)
    navigate(routes.screen(project.id, 'questions'))
  }
  const latest = project.revision
  const isOutdated = latest !== null && latest.id !== revisionId
  const [tab, setTab] = useState(opening ?? 'answer')
  const repairing = useRepair(id, tab === 'repair' && result.data?.witness !== undefined)
  const [picked, pick] = useState<{ value: number | undefined }>()
  const slack = { value: pictureSlack(result.data ?? {}), ...picked, set: (value?: number) => pick({ value }) }
  const drawn = useRoutes(id, result.data, slack.value).routes
  const bypass = result.data?.bypass
  const next = (
    <>
      {hasResult && <CompareButton run={run} />}
      {bypass && (
        <Button
          variant={isOutdated ? 'plain' : 'primary'}
          icon={Play}
          onPress={() => start.mutate({ revisionId, question: bypass.question, options })}
        >
          Show the way round
        </Button>
      )}
      {result.data?.witness && (
        <Button variant={isOutdated ? 'plain' : 'primary'} icon={Wrench} onPress={() => setTab('repair')}>
          How do I close this?
        </Button>
      )}
    </>
  )
  const actions = !isActive(run) && (
    <>
      <RunRecordActions run={run} />
      {result.data && (
        <ExportRun project={project} run={run} result={result.data} repair={repairing.repair} routes={drawn} />
      )}
      <Button icon={Pencil} onPress={change}>
        Change question
      </Button>
      {isOutdated ? (
        <>
          <IconButton
            label={`Repeat on revision ${run.revisionNumber}`}
            icon={RotateCw}
            onPress={() => repeatRun(id)}
          />
          <Button
            variant="primary"
            icon={Play}
            onPress={() => start.mutate({ revisionId: latest.id, question, options })}
          >
            Run on revision {latest.number}
          </Button>
        </>
      ) : (
        <Button icon={RotateCw} onPress={() => repeatRun(id)}>
          Run again
        </Button>
      )}
    </>
  )
  return (
    <Screen title={`Run ${run.number}`} subtitle={<QuestionLabel question={question} />} actions={actions} fill>
      <VerdictBanner run={run} isShortest={result.data?.shortest} actions={next}>
        {isOutdated && (
          <Callout kind="note">
            This run is about revision {run.revisionNumber}. The project is now at revision {latest.number}.
          </Callout>
        )}
        <RunRecord run={run} />
        <ErrorNotice error={start.error} />
      </VerdictBanner>
      {isActive(run) && <RunProgress run={run} />}
      {!isActive(run) && !hasResult && <NoResult run={run} />}
      {hasResult && (
        <Loaded query={result}>
          {(data) => (
            <Findings
              run={run}
              result={data}
              repairing={repairing}
              slack={slack}
              isLatest={!isOutdated}
              tab={tab}
              onSelectTab={setTab}
              onRerun={rerun}
            />
          )}
        </Loaded>
      )}
    </Screen>
  )
}

export function ResultScreen({ project, runId, opening }: Props & { runId: number }): ReactElement {
  return (
    <Loaded query={useLive('runs.get', { runId })}>
      {(run) =>
        run.projectId === project.id ? (
          <RunView project={project} run={run} opening={opening} />
        ) : (
          <Redirect to={routes.run(run.projectId, run.id)} replace />
        )
      }
    </Loaded>
  )
}
