import { RotateCw } from 'lucide-react'
import type { ReactElement } from 'react'
import { isOnlyIncomplete } from '../../shared/api/gaps'
import type { CheckResult, RunOptions } from '../../shared/api/question'
import type { Proof, Unknown } from '../../shared/api/result'
import { useMostMemory } from '../api/use-most-memory'
import { Button } from '../ui/button'
import { Badge, Callout } from '../ui/feedback'
import { Bullets } from '../ui/layout'
import { Prose } from '../ui/prose'
import { waysOn } from './ways-on'

export function ListSection({ title, items = [] }: { title: string; items?: readonly string[] }): ReactElement | null {
  if (items.length === 0) return null
  return (
    <section className="stack-tight">
      <h2>{title}</h2>
      <Bullets items={items} />
    </section>
  )
}

export function ProofView({ proof }: { proof: Proof }): ReactElement {
  return (
    <>
      <section className="stack-tight">
        <div className="row">
          <h2>Why it cannot happen</h2>
          <Badge tone="safe">{proof.method}</Badge>
        </div>
        <p>
          <Prose text={proof.explanation} />
        </p>
      </section>
      <ListSection title="What this rests on" items={proof.reasons} />
    </>
  )
}

export function Warnings({ warnings }: { warnings: readonly string[] }): ReactElement[] {
  return [...new Set(warnings)].map((warning) => (
    <Callout key={warning} kind="warning">
      {warning}
    </Callout>
  ))
}

export function Caveats({
  result: { warnings = [], notes, assumptions },
}: {
  result: Pick<CheckResult, 'warnings' | 'notes' | 'assumptions'>
}): ReactElement {
  return (
    <>
      <Warnings warnings={warnings} />
      <ListSection title="Worth knowing" items={notes} />
      <ListSection title="Assumptions" items={assumptions} />
    </>
  )
}

interface CoverageProps {
  unknown: Unknown
  options: RunOptions
  onRerun(changes: Partial<RunOptions>): void
}

export function Coverage({ unknown, options, onRerun }: CoverageProps): ReactElement {
  const mostMemory = useMostMemory()
  const covered = unknown.covered.length > 0 ? unknown.covered : ['Nothing: the run ended before its first report.']
  // The gaps have their own list, with the ways to settle them.
  if (isOnlyIncomplete({ unknown })) return <ListSection title="What was covered" items={unknown.covered} />
  return (
    <>
      <section className="stack-tight">
        <h2>How to go on</h2>
        <p>This does not mean safe: a leak may lie in what was not covered. {unknown.advice}</p>
        <div className="ways-on">
          {waysOn(unknown, options, mostMemory).map(({ label, changes }, index) => (
            <Button key={label} variant={index ? 'plain' : 'primary'} icon={RotateCw} onPress={() => onRerun(changes)}>
              {label}
            </Button>
          ))}
        </div>
      </section>
      <ListSection title="What was covered" items={covered} />
    </>
  )
}
