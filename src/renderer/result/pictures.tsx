import { RoutesView, type Slack } from './routes/routes-view'
import { hasRoutes } from './routes/use-routes'
import '../graph/graph.css'
import { type ReactElement, useState } from 'react'
import type { CheckResult } from '../../shared/api/question'
import type { Run } from '../../shared/api/records'
import { DependencyView } from '../graph/dependency-view'
import { RadioGroup } from '../ui/fields'
import { graphToggles } from './repair/graph-toggles'
import type { WhatIf } from './repair/use-what-if'
import { StateView } from './witness/state-view'

interface Props {
  run: Run
  result: CheckResult
  whatIf: WhatIf
  slack: Slack
  step: number
  onSelectStep(index: number): void
}

/** The right half of a result: one of the pictures that it has. */
export function Pictures({ run, result, whatIf, slack, step, onSelectStep }: Props): ReactElement | null {
  const { graph, witness } = result
  const choices = [
    ...(hasRoutes(result) ? [{ value: 'routes', label: 'Routes' }] : []),
    ...(graph?.nodes.length ? [{ value: 'dependencies', label: 'Dependencies' }] : []),
    ...(witness ? [{ value: 'state', label: 'State' }] : []),
  ]
  const [shown, show] = useState(choices[0]?.value)
  if (!shown) return null
  const heading = (
    <div className="grow">
      <RadioGroup label="Picture" hideLabel look="segments" choices={choices} value={shown} onChange={show} />
    </div>
  )
  if (shown === 'routes')
    return <RoutesView runId={run.id} {...{ result, whatIf, slack, step, onSelectStep, heading }} />
  if (shown === 'state' || !graph) return <StateView {...{ result, step, heading }} revisionId={run.revisionId} />
  return <DependencyView {...{ graph, step, onSelectStep, heading }} whatIf={graphToggles(whatIf)} />
}
