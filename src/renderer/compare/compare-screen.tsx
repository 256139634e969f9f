import './compare.css'
import { ArrowLeftRight, GitCompareArrows } from 'lucide-react'
import { type ReactElement, type ReactNode, useMemo, useState } from 'react'
import { Redirect, useRoute } from 'wouter'
import { navigate } from 'wouter/use-hash-location'
import type { Comparison } from '../../shared/api/comparison'
import { questionQualifiers, questionTitle } from '../../shared/api/question-words'
import type { Project, Revision, Run } from '../../shared/api/records'
import { routes } from '../../shared/api/routes'
import { comparisonReport } from '../../shared/reports/comparison-report'
import { useFixed, useLive } from '../api/hooks'
import { type Job, useJob } from '../api/use-job'
import { IconButton } from '../ui/button'
import { ExportMenu } from '../ui/export-menu'
import { EmptyState, Loaded } from '../ui/feedback'
import { type Choice, RadioGroup, Select } from '../ui/fields'
import { formatTime } from '../ui/format'
import { JobView } from '../ui/job-view'
import { Screen } from '../ui/layout'
import { Picker } from '../ui/picker'
import { OUTCOMES, outcomeOf } from '../ui/verdict'
import { ComparisonView } from './comparison-view'
import { earlierRun, useComparableRuns } from './earlier-run'

const ADDRESS = /^\/projects\/\d+\/compare\/(?<kind>runs|revisions)\/(?<older>[1-9]\d*)\/(?<newer>[1-9]\d*)$/

type Kind = 'runs' | 'revisions'

interface Pair {
  project: Project
  olderId: number
  newerId: number
  runs: readonly Run[]
  revisions: readonly Revision[]
}

/** Where each kind of comparison opens, if there are two to compare. */
function startsOf({ project, runs, revisions }: Omit<Pair, 'olderId' | 'newerId'>): Partial<Record<Kind, string>> {
  const [[run, runBefore], [revision, revisionBefore]] = [runs, revisions]
  return {
    runs: run && runBefore && routes.compareRuns(project.id, (earlierRun(run, runs) ?? runBefore).id, run.id),
    revisions: revision && revisionBefore && routes.compareRevisions(project.id, revisionBefore.id, revision.id),
  }
}

interface FrameProps {
  pair: Pair
  kind: Kind
  choices: readonly (Choice<string> & { name: string })[]
  job: Job<Comparison>
  children?: ReactNode
}

function Frame({ pair, kind, choices, job, children }: FrameProps): ReactElement {
  const { project, olderId, newerId } = pair
  const starts = startsOf(pair)
  const go = (older: number, newer: number) =>
    navigate((kind === 'runs' ? routes.compareRuns : routes.compareRevisions)(project.id, older, newer))
  const [older = '', newer = ''] = [olderId, newerId].map(
    (id) => choices.find(({ value }) => value === String(id))?.name,
  )
  const comparison = job.query.data
  const time = job.query.dataUpdatedAt
  const report = useMemo(
    () => comparison && comparisonReport({ project: project.name, older, newer, comparison, time }),
    [project.name, older, newer, comparison, time],
  )
  const kinds = [
    { value: 'revisions' as const, label: 'Revisions' },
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
            onChange={(other) => navigate(starts[other] as string)}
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
      <JobView job={job}>
        {(data) => <ComparisonView key={`${olderId} ${newerId} ${time}`} names={{ older, newer }} comparison={data} />}
      </JobView>
    </Screen>
  )
}

function CompareRuns(pair: Pair): ReactElement {
  const { olderId, newerId, runs } = pair
  // A link may lead to runs that are too old for the list.
  const chosen = [useLive('runs.get', { runId: olderId }).data, useLive('runs.get', { runId: newerId }).data]
  const all = new Map([...runs, ...chosen].flatMap((run) => (run ? [[run.id, run] as const] : [])))
  const choices = [...all.values()].map((run) => ({
    value: String(run.id),
    name: `Run ${run.id} (revision ${run.revisionNumber})`,
    label: `Run ${run.id} · ${questionTitle(run.question)}`,
    description: [
      OUTCOMES[outcomeOf(run)].word,
      `revision ${run.revisionNumber}`,
      ...questionQualifiers(run.question),
    ].join(' · '),
  }))
  return <Frame pair={pair} kind="runs" choices={choices} job={useJob('compare.runs', { olderId, newerId })} />
}

function CompareRevisions(pair: Pair): ReactElement {
  const { olderId, newerId, revisions } = pair
  const [from, setFrom] = useState<string>()
  const isSelinux = revisions.find(({ id }) => id === newerId)?.kind === 'selinux'
  const contexts = useFixed('selinux.contexts', { revisionId: newerId }, { enabled: isSelinux }).data ?? []
  const asked = pair.runs.flatMap(({ question }) => question.from ?? [])
  const job = useJob('compare.revisions', { olderId, newerId, question: isSelinux ? { from } : {} })
  const choices = revisions.map(({ id, number, files, createdAt }) => ({
    value: String(id),
    name: `Revision ${number}`,
    label: `Revision ${number}`,
    description: `${files[0]?.name} · ${formatTime(createdAt)}`,
  }))
  return (
    <Frame pair={pair} kind="revisions" choices={choices} job={job}>
      {isSelinux && (
        <>
          <span className="muted">from</span>
          <Picker
            label="Start from"
            hideLabel
            names={[...new Set([...asked, ...contexts])]}
            value={from}
            onChange={setFrom}
            placeholder="every domain"
            isClearable
          />
        </>
      )}
    </Frame>
  )
}

export function CompareScreen({ project }: { project: Project }): ReactElement {
  const [, address] = useRoute(ADDRESS)
  const runs = useComparableRuns(project.id)
  return (
    <Loaded query={useLive('revisions.list', { projectId: project.id })}>
      {(revisions) => {
        if (!runs) return null
        const all = { project, runs, revisions }
        if (address) {
          const View = address.kind === 'runs' ? CompareRuns : CompareRevisions
          return <View {...all} olderId={Number(address.older)} newerId={Number(address.newer)} />
        }
        const start = startsOf(all).revisions ?? startsOf(all).runs
        if (start) return <Redirect to={start} replace />
        return (
          <Screen title="Compare" fill>
            <EmptyState icon={GitCompareArrows} title="Nothing to compare yet">
              With a second revision or a second run, this shows what a change opened or closed, and which rules did it.
            </EmptyState>
          </Screen>
        )
      }}
    </Loaded>
  )
}
