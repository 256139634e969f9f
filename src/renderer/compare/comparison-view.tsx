import {
  Equal,
  FlaskConical,
  GitCompareArrows,
  ShieldAlert,
  ShieldCheck,
  ShieldEllipsis,
  ShieldQuestionMark,
} from 'lucide-react'
import { type ReactElement, useState } from 'react'
import type { Comparison } from '../../shared/api/comparison'
import { isOnlyIncomplete } from '../../shared/api/gaps'
import { asksTwoQuestions, comparisonHeadline, gainLines } from '../../shared/reports/comparison-headline'
import { changeCounts } from '../../shared/reports/comparison-report'
import { verdictHeadline } from '../../shared/reports/verdict-headline'
import { ExposureTable, FindingChangeList } from '../findings/change-lists'
import { GapList } from '../gaps/gap-list'
import { DependencyView } from '../graph/dependency-view'
import { ListSection } from '../result/explanations'
import { textTab } from '../result/text-tab'
import { Banner } from '../ui/banner'
import { Callout } from '../ui/feedback'
import { Select } from '../ui/fields'
import { Tabs } from '../ui/tabs'
import { AlignedWitnesses, type SideNames } from './aligned-witnesses'
import { AllChanges, ChangeList, ReachChanges } from './change-lists'

const ICONS = { opened: ShieldAlert, unknown: ShieldQuestionMark, closed: ShieldCheck, same: Equal }

interface Props {
  projectId: number
  names: SideNames
  comparison: Comparison
}

export function ComparisonView({ projectId, names, comparison }: Props): ReactElement {
  const {
    outcome,
    answers,
    changes,
    unknown,
    notes,
    assumptions,
    transitions,
    exposures = [],
    targets = [],
  } = comparison
  const [tab, setTab] = useState('overview')
  const [chosen, setChosen] = useState(0)
  const [step, setStep] = useState(0)
  const pair = answers[chosen]
  const graph = pair?.graph ?? comparison.graph
  const explaining = changes?.listed.filter(({ explains }) => explains) ?? []
  const choices = answers.map(({ name, older, newer }, at) => ({
    value: String(at),
    label: name,
    description: [older, newer].map((side) => (side ? verdictHeadline(side).word : 'Absent')).join(' → '),
  }))
  const choose = (at: string) => {
    setChosen(Number(at))
    setStep(0)
  }
  const lacksWhy = (outcome === 'opened' || outcome === 'closed') && changes && changes.added + changes.removed > 0

  const overview = (
    <>
      {unknown && !isOnlyIncomplete(comparison) && (
        <Callout kind="warning" title="This does not mean that nothing was opened">
          {unknown.reason === 'inconclusive' && !pair && transitions
            ? 'Choose a context to start from, above, to compare what the kernel allows.'
            : unknown.covered.join(' ')}
        </Callout>
      )}
      <FindingChangeList findings={comparison.findings ?? []} />
      <GapList projectId={projectId} of={comparison} />
      {(explaining.length > 0 || lacksWhy) && (
        <section className="stack-tight">
          <h2>{outcome === 'same' ? 'Changes on the way' : 'Changes that explain it'}</h2>
          {explaining.length > 0 ? (
            <ChangeList label="Changes that explain it" changes={explaining} first={8} />
          ) : (
            <p className="muted">No changed rule is one that a witness relies on. See all changes.</p>
          )}
        </section>
      )}
      {pair && (
        <section className="stack-tight">
          <div className="row">
            <h2 className="grow">Verdicts and witnesses</h2>
            {answers.length > 1 && (
              <Select label="Question" hideLabel choices={choices} value={String(chosen)} onChange={choose} />
            )}
          </div>
          <AlignedWitnesses key={chosen} names={names} pair={pair} step={step} onSelectStep={setStep} />
        </section>
      )}
      {!pair && transitions && <ReachChanges comparison={comparison} />}
      <ListSection title="Permissions gained" items={gainLines(comparison)} />
      <ListSection title="Worth knowing" items={notes} />
      <ListSection title="Assumptions" items={assumptions} />
    </>
  )
  const tabs = [
    textTab('overview', 'Overview', overview),
    ...(pair && transitions ? [textTab('reach', 'Gained and lost', <ReachChanges comparison={comparison} />)] : []),
    ...(exposures.length > 0
      ? [textTab('exposures', 'Exposures', <ExposureTable changes={exposures} targets={targets} />)]
      : []),
    ...(changes ? [textTab('changes', 'All changes', <AllChanges changes={changes} />)] : []),
  ]
  const headline = comparisonHeadline(comparison)
  const Icon = answers.some(asksTwoQuestions)
    ? GitCompareArrows
    : headline.condition
      ? comparison.assumed
        ? ShieldEllipsis
        : FlaskConical
      : ICONS[headline.tone === 'unknown' ? 'unknown' : outcome]
  return (
    <>
      <Banner
        label="Comparison"
        mark={<Icon color="var(--tone)" />}
        {...headline}
        facts={[
          changes
            ? `Changes to the policy: ${changeCounts(changes, comparison)}`
            : 'The two are of different kinds, so their rules are not compared',
        ]}
      />
      <div className="findings">
        <Tabs label="Differences" tabs={tabs} selected={tab} onSelect={setTab} />
        {graph && graph.nodes.length > 0 && (
          <DependencyView
            key={pair?.graph ? chosen : -1}
            graph={graph}
            title={transitions ? 'Transitions' : undefined}
            step={step}
            onSelectStep={setStep}
          />
        )}
      </div>
    </>
  )
}
