import { ArrowLeftRight } from 'lucide-react'
import { type ReactElement, type ReactNode, useMemo } from 'react'
import { navigate } from 'wouter/use-hash-location'
import type { Comparison } from '../../shared/api/comparison'
import type { Project, Revision, Run } from '../../shared/api/records'
import { routes } from '../../shared/api/routes'
import { comparisonReport } from '../../shared/reports/comparison-report'
import type { Job } from '../api/use-job'
import { IconButton } from '../ui/button'
import { ExportMenu } from '../ui/export-menu'
import { type Choice, RadioGroup, Select } from '../ui/fields'
import { JobView } from '../ui/job-view'
import { Screen } from '../ui/layout'
import { ComparisonView } from './comparison-view'
import { earlierRun } from './earlier-run'

type Kind = 'runs' | 'revisions' | 'findings'

const ROUTES = { runs: routes.compareRuns, revisions: routes.compareRevisions, findings: routes.compareFindings }

export interface Pair {
  project: Project
  olderId: number
  newerId: number
  runs: readonly Run[]
  revisions: readonly Revision[]
}

/** Where each kind of comparison opens, if there are two to compare. */
export function startsOf({
  project,
  runs,
  revisions,
}: Omit<Pair, 'olderId' | 'newerId'>): Partial<Record<Kind, string>> {
  const [[run, runBefore], [revision, revisionBefore]] = [runs, revisions]
  return {
    runs: run && runBefore && routes.compareRuns(project.id, (earlierRun(run, runs) ?? runBefore).id, run.id),
    revisions: revision && revisionBefore && routes.compareRevisions(project.id, revisionBefore.id, revision.id),
    findings: revision && revisionBefore && routes.compareFindings(project.id, revisionBefore.id, revision.id),
  }
}

interface Props {
  pair: Pair
  kind: Kind
  choices: readonly (Choice<string> & { name: string })[]
  job?: Job<Comparison>
  /** In place of a job's comparison. */
  content?: ReactNode
  children?: ReactNode
}

export function CompareFrame({ pair, kind, choices, job, content, children }: Props): ReactElement {
  const { project, olderId, newerId } = pair
  const starts = startsOf(pair)
  const go = (older: number, newer: number) => navigate(ROUTES[kind](project.id, older, newer))
  const [older = '', newer = ''] = [olderId, newerId].map(
    (id) => choices.find(({ value }) => value === String(id))?.name,
  )
  const comparison = job?.query.data
  const time = job?.query.dataUpdatedAt ?? 0
  const report = useMemo(
    () => comparison && comparisonReport({ project: project.name, older, newer, comparison, time }),
    [project.name, older, newer, comparison, time],
  )
  const kinds = [
    { value: 'revisions' as const, label: 'Revisions' },
    { value: 'findings' as const, label: 'Findings' },
    { value: 'runs' as const, label: 'Runs' },
  ].filter(({ value }) => value === kind || starts[value])
  return (
    <Screen
      title="Compare"
      subtitle={older && newer && `${older} → ${newer}`}
      actions={report && <ExportMenu stem={`leakpath-${kind}-${olderId}-${newerId}`} report={report} />}
      fill
    >
      <div className="compare-bar">
        {kinds.length > 1 && (
          <RadioGroup
            label="What to compare"
            hideLabel
            look="segments"
            choices={kinds}
            value={kind}
            onChange={(other) =>
              navigate(
                other === 'runs' || kind === 'runs'
                  ? (starts[other] as string)
                  : ROUTES[other](project.id, olderId, newerId),
              )
            }
          />
        )}
        <Select
          label="Before"
          hideLabel
          choices={choices}
          value={String(olderId)}
          onChange={(id) => go(Number(id), newerId)}
        />
        <IconButton label="Swap the two" icon={ArrowLeftRight} onPress={() => go(newerId, olderId)} />
        <Select
          label="After"
          hideLabel
          choices={choices}
          value={String(newerId)}
          onChange={(id) => go(olderId, Number(id))}
        />
        {children}
      </div>
      {content}
      {job && (
        <JobView job={job}>
          {(data) => (
            <ComparisonView
              key={`${olderId} ${newerId} ${time}`}
              projectId={project.id}
              names={{ older, newer }}
              comparison={data}
            />
          )}
        </JobView>
      )}
    </Screen>
  )
}
