import { conditionOf } from '../../shared/reports/verdict-headline'
import './compare.css'
import { GitCompareArrows } from 'lucide-react'
import { type ReactElement, useState } from 'react'
import { Redirect, useRoute } from 'wouter'
import { questionQualifiers, questionTitle } from '../../shared/api/question-words'
import type { Project } from '../../shared/api/records'
import { useLive } from '../api/hooks'
import { useJob } from '../api/use-job'
import { viewOf } from '../families'
import { FindingChanges } from '../findings/finding-changes'
import { EmptyState, Loaded } from '../ui/feedback'
import type { Choice } from '../ui/fields'
import { formatTime } from '../ui/format'
import { Screen } from '../ui/layout'
import { OUTCOMES, outcomeOf } from '../ui/verdict'
import { CompareFrame, type Pair, startsOf } from './compare-frame'
import { useComparableRuns } from './earlier-run'

const ADDRESS = /^\/projects\/\d+\/compare\/(?<kind>runs|revisions|findings)\/(?<older>[1-9]\d*)\/(?<newer>[1-9]\d*)$/

function CompareRuns(pair: Pair): ReactElement {
  const { olderId, newerId, runs } = pair
  // A link may lead to runs that are too old for the list.
  const chosen = [useLive('runs.get', { runId: olderId }).data, useLive('runs.get', { runId: newerId }).data]
  const all = new Map([...runs, ...chosen].flatMap((run) => (run ? [[run.id, run] as const] : [])))
  const choices = [...all.values()].map((run) => ({
    value: String(run.id),
    name: `Run ${run.number} (${conditionOf(run.question) ? 'a what-if on ' : ''}revision ${run.revisionNumber})`,
    label: `Run ${run.number} · ${[...questionQualifiers(run.question), questionTitle(run.question)].join(' · ')}`,
    description: [OUTCOMES[outcomeOf(run)].word, `revision ${run.revisionNumber}`].join(' · '),
  }))
  return <CompareFrame pair={pair} kind="runs" choices={choices} job={useJob('compare.runs', { olderId, newerId })} />
}

function choicesOf(revisions: Pair['revisions']): (Choice<string> & { name: string })[] {
  return revisions.map(({ id, number, files, createdAt }) => ({
    value: String(id),
    name: `Revision ${number}`,
    label: `Revision ${number}`,
    description: `${files[0]?.name} · ${formatTime(createdAt)}`,
  }))
}

function CompareFindings(pair: Pair): ReactElement {
  const { olderId, newerId, revisions } = pair
  const [older, newer] = [olderId, newerId].map((wanted) => revisions.find(({ id }) => id === wanted))
  const content = older && newer && <FindingChanges older={older} newer={newer} />
  return <CompareFrame pair={pair} kind="findings" choices={choicesOf(revisions)} content={content} />
}

function CompareRevisions(pair: Pair): ReactElement {
  const { olderId, newerId, revisions } = pair
  const [from, setFrom] = useState<string>()
  const kind = revisions.find(({ id }) => id === newerId)?.kind
  const StartPicker = kind && viewOf(kind).StartPicker
  const asked = pair.runs.flatMap(({ question }) => question.from ?? [])
  const job = useJob('compare.revisions', { olderId, newerId, question: StartPicker ? { from } : {} })
  return (
    <CompareFrame pair={pair} kind="revisions" choices={choicesOf(revisions)} job={job}>
      {StartPicker && (
        <>
          <span className="muted">from</span>
          <StartPicker revisionId={newerId} asked={asked} value={from} onChange={setFrom} />
        </>
      )}
    </CompareFrame>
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
          const View =
            address.kind === 'runs' ? CompareRuns : address.kind === 'findings' ? CompareFindings : CompareRevisions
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
