import './model-phase.css'
import { ArrowRight } from 'lucide-react'
import { type ReactElement, type ReactNode, useState } from 'react'
import { navigate } from 'wouter/use-hash-location'
import { formatCount } from '../../../shared/reports/words'
import { Button } from '../../ui/button'
import { Callout } from '../../ui/feedback'
import { Scroller } from '../../ui/layout'
import { Prose } from '../../ui/prose'
import { type TabSpec, Tabs } from '../../ui/tabs'
import { phaseRoute } from '../phases'
import type { Subject } from '../subject'
import { CategoryTable } from './category-table'
import { Commands } from './commands'
import { Components } from './components'
import { StartState } from './start-state'

function tab(label: string, count: number | undefined, content: ReactNode): TabSpec {
  return {
    id: label,
    label: (
      <>
        {label} {count !== undefined && <span className="muted small">{formatCount(count)}</span>}
      </>
    ),
    content: (
      <Scroller label={`${label} of the model`}>
        <div className="tailor-column">{content}</div>
      </Scroller>
    ),
  }
}

export function ModelPhase(subject: Subject): ReactElement {
  const { tailoring, commandCount } = subject.outline
  const [selected, setSelected] = useState('Components')
  const tabs = [
    tab('Components', tailoring.components.length, <Components {...subject} />),
    tab('Start state', undefined, <StartState {...subject} />),
    tab('Commands', commandCount, <Commands {...subject} />),
  ]
  // Until there are commands, every warning would be about their absence. A component's own stands in its row.
  const warnings = commandCount > 0 ? tailoring.warnings.filter(({ component }) => component === undefined) : []
  // A model that is being built is led through the tabs; a finished one can go straight on.
  const next = commandCount === 0 ? tabs[tabs.findIndex(({ id }) => id === selected) + 1]?.id : undefined
  return (
    <div className="model-phase">
      <Tabs label="Parts of the model" tabs={tabs} selected={selected} onSelect={setSelected} />
      <div className="model-phase-aside">
        <Scroller label="Classification and warnings">
          <div className="stack">
            <CategoryTable components={tailoring.components} />
            {warnings.length > 0 && (
              <ul className="stack-tight" aria-label="Warnings">
                {warnings.map(({ message }) => (
                  <li key={message}>
                    <Callout kind="warning">
                      <Prose text={message} />
                    </Callout>
                  </li>
                ))}
              </ul>
            )}
          </div>
        </Scroller>
        <Button
          variant="primary"
          icon={ArrowRight}
          onPress={() => (next ? setSelected(next) : navigate(phaseRoute(subject.revision.projectId, 'safety')))}
        >
          Next: {next?.toLowerCase() ?? 'what counts as a leak'}
        </Button>
      </div>
    </div>
  )
}
