import { type ReactElement, useState } from 'react'
import { navigate } from 'wouter/use-hash-location'
import type { CheckResult, RunOptions } from '../../shared/api/question'
import type { Run } from '../../shared/api/records'
import { withAssumed } from '../../shared/reports/gap-words'
import { plural } from '../../shared/reports/words'
import { viewOf } from '../families'
import { GapList } from '../gaps/gap-list'
import { ExploreButton } from '../reach/explore-button'
import { steppingRoute } from '../stepping/routes'
import { Badge } from '../ui/feedback'
import { type TabSpec, Tabs } from '../ui/tabs'
import { Caveats, Coverage, ProofView, Warnings } from './explanations'
import { Pictures } from './pictures'
import { RepairPanel } from './repair/repair-panel'
import type { Repairing } from './repair/use-repair'
import { useWhatIf } from './repair/use-what-if'
import { WhatIfBar } from './repair/what-if-bar'
import { WhatIfPanel } from './repair/what-if-panel'
import type { Slack } from './routes/routes-view'
import { RunDetails } from './run-details'
import { textTab } from './text-tab'
import { Witness } from './witness/witness'

interface Props {
  run: Run
  result: CheckResult
  repairing: Repairing
  slack: Slack
  isLatest: boolean
  tab: string
  onSelectTab(id: string): void
  onRerun(changes: Partial<RunOptions>): void
}

/** What a run found, beside its graph. The two share the selected step. */
export function Findings({
  run,
  result,
  repairing,
  slack,
  isLatest,
  tab,
  onSelectTab: setTab,
  onRerun,
}: Props): ReactElement {
  const { witness, proof, unknown, warnings = [] } = result
  // The assumed gaps have a list of their own.
  const listed = withAssumed([], result.assumed)
  const assumptions = result.assumptions.filter((each) => !listed.includes(each))
  const notes = viewOf(run.kind).notesOf?.(run, result) ?? { others: result.notes ?? [] }
  const whatIf = useWhatIf(run, result)
  const [step, setStep] = useState(0)
  const caveats = <Caveats result={{ assumptions, notes: notes.others, warnings: witness && warnings }} />
  const caveatCount = warnings.length + notes.others.length + assumptions.length

  const tabs: TabSpec[] = []
  if (witness) {
    const goOn = () => navigate(steppingRoute(run.projectId, run.id, step + 1))
    const content = (
      <Witness steps={witness} selected={step} onSelect={setStep} onContinue={goOn} ending={notes.ending} />
    )
    tabs.push({ id: 'answer', label: 'Witness', content })
    tabs.push(textTab('repair', 'Repair', <RepairPanel {...{ run, result, repairing, isLatest }} />))
    const label = (
      <>Assumptions{warnings.length > 0 && <Badge tone="unknown">{plural(warnings.length, 'warning')}</Badge>}</>
    )
    if (caveatCount > 0) tabs.push({ ...textTab('caveats', 'Assumptions', caveats), label })
  } else {
    const answer = (
      <>
        <GapList projectId={run.projectId} of={result} run={run} />
        <Warnings warnings={warnings} />
        {proof && <ProofView proof={proof} />}
        {proof && notes.nearMisses}
        {unknown && <Coverage unknown={unknown} options={run.options} onRerun={onRerun} />}
        {caveats}
        <ExploreButton run={run} />
      </>
    )
    tabs.push(textTab('answer', proof ? 'Proof' : 'Coverage', answer))
  }
  if (witness || whatIf.made.length > 0) {
    tabs.splice(1, 0, textTab('what-if', 'What if', <WhatIfPanel whatIf={whatIf} witness={witness} />))
  }
  tabs.push(textTab('details', 'Details', <RunDetails run={run} result={result} />))

  const showStep = (index: number) => {
    setStep(index)
    if (tab !== 'what-if' && tab !== 'repair') setTab('answer')
  }
  return (
    <>
      <div className="findings" data-verdict={result.verdict}>
        <Tabs
          label="Findings"
          tabs={tabs}
          selected={tabs.some(({ id }) => id === tab) ? tab : 'answer'}
          onSelect={setTab}
        />
        <Pictures {...{ run, result, whatIf, slack, step }} onSelectStep={showStep} />
      </div>
      <WhatIfBar run={run} whatIf={whatIf} />
    </>
  )
}
