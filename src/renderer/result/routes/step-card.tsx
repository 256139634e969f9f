import { Scissors, X } from 'lucide-react'
import type { ReactElement } from 'react'
import { type Cut, cutKey } from '../../../shared/api/repair'
import type { RouteStep } from '../../../shared/api/route-graph'
import type { Bundle } from '../../../shared/graph/route-selection'
import { inWords, plural } from '../../../shared/reports/words'
import { Button, IconButton } from '../../ui/button'
import { RuleText } from '../../ui/rule-text'

interface Props {
  steps: Bundle
  onSwitchOff(cuts: readonly Cut[]): void
  onClose(): void
}

function placeOf({ isChoke, extra, witnessSteps }: RouteStep): string {
  if (isChoke) return 'A choke point: every route takes this step.'
  if (extra > 0) return `The shortest route through it takes ${plural(extra, 'step')} more.`
  return witnessSteps.length > 0 ? 'On the witness.' : 'On a route that is no longer than the witness.'
}

/** A step of the routes graph in full, and the cuts that take it away. */
export function StepCard({ steps, onSwitchOff, onClose }: Props): ReactElement {
  const [step] = steps
  const { needs, gives, label, refusal, isBypass } = step
  const isRoute = !refusal && !isBypass
  const cuts = [...new Map(steps.flatMap((each) => each.cuts).map((cut) => [cutKey(cut), cut])).values()]
  const labels = steps.map((each) => each.label).filter(Boolean)
  return (
    <section className="vertex-card route-card stack-tight" aria-label="Chosen step">
      <div className="row">
        <code className="grow">
          <b>{isRoute ? `${needs.join(' + ') || 'The start'} → ${gives.join(' + ')}` : label || gives.join(' + ')}</b>{' '}
          {isRoute && <span className="muted">{inWords(labels)}</span>}
        </code>
        {cuts.length > 0 && (
          <Button icon={Scissors} onPress={() => onSwitchOff(cuts)}>
            Switch off
          </Button>
        )}
        <IconButton label="Close" icon={X} onPress={onClose} />
      </div>
      <p>
        {isRoute
          ? placeOf(step)
          : (refusal ?? 'The question leaves this attacker out. Its verdict does not hold against one.')}
      </p>
      {cuts.map((cut) => (
        <p key={cutKey(cut)}>
          <RuleText text={cut.name} /> {cut.breadth && <span className="muted small">{cut.breadth}</span>}
        </p>
      ))}
    </section>
  )
}
