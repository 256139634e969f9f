import { type ReactElement, useState } from 'react'
import { navigate } from 'wouter/use-hash-location'
import type { CheckResult, RunOptions } from '../../shared/api/question'
import type { Run } from '../../shared/api/records'
import { DependencyView } from '../graph/dependency-view'
import { steppingRoute } from '../stepping/routes'
import { Badge } from '../ui/feedback'
import { plural } from '../ui/format'
import { Scroller } from '../ui/layout'
import { type TabSpec, Tabs } from '../ui/tabs'
import { Caveats, Coverage, ProofView } from './explanations'
import { RunDetails } from './run-details'
import { Witness } from './witness/witness'

interface Props {
  run: Run
  result: CheckResult
  onRerun(changes: Partial<RunOptions>): void
}

function textTab(id: string, label: string, content: ReactElement): TabSpec {
  return {
    id,
    label,
    content: (
      <Scroller label={`${label} of the run`}>
        <div className="explanation">{content}</div>
      </Scroller>
    ),
  }
}

/** What a run found, beside its graph. The two share the selected step. */
export function Findings({ run, result, onRerun }: Props): ReactElement {
  const { witness, proof, unknown, graph, warnings = [], notes = [], assumptions } = result
  const [tab, setTab] = useState('answer')
  const [step, setStep] = useState(0)
  const caveats = <Caveats result={result} />
  const caveatCount = warnings.length + notes.length + assumptions.length

  const tabs: TabSpec[] = []
  if (witness) {
    const goOn = () => navigate(steppingRoute(run.projectId, run.id, step + 1))
    const content = <Witness steps={witness} selected={step} onSelect={setStep} onContinue={goOn} />
    tabs.push({ id: 'answer', label: 'Witness', content })
    const label = (
      <>Assumptions{warnings.length > 0 && <Badge tone="unknown">{plural(warnings.length, 'warning')}</Badge>}</>
    )
    if (caveatCount > 0) tabs.push({ ...textTab('caveats', 'Assumptions', caveats), label })
  } else {
    const answer = (
      <>
        {proof && <ProofView proof={proof} />}
        {unknown && <Coverage unknown={unknown} options={run.options} onRerun={onRerun} />}
        {caveats}
      </>
    )
    tabs.push(textTab('answer', proof ? 'Proof' : 'Coverage', answer))
  }
  tabs.push(textTab('details', 'Details', <RunDetails run={run} result={result} />))

  const showStep = (index: number) => {
    setStep(index)
    setTab('answer')
  }
  return (
    <div className="findings">
      <Tabs label="Findings" tabs={tabs} selected={tab} onSelect={setTab} />
      {graph && graph.nodes.length > 0 && <DependencyView graph={graph} step={step} onSelectStep={showStep} />}
    </div>
  )
}
