import { RotateCw } from 'lucide-react'
import type { ReactElement } from 'react'
import { MAX_MEMORY_MB, MAX_TIMEOUT_SECONDS } from '../../shared/api/limits'
import { type CheckResult, DEFAULT_OPTIONS, type RunOptions } from '../../shared/api/question'
import type { Proof, Unknown } from '../../shared/api/result'
import { Button } from '../ui/button'
import { Badge, Callout } from '../ui/feedback'
import { formatCount } from '../ui/format'
import { Bullets } from '../ui/layout'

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
        <p>{proof.explanation}</p>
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

/** The changes of options that may yet give a verdict. */
export function waysOn({ reason }: Unknown, options: RunOptions): { label: string; changes: Partial<RunOptions> }[] {
  const larger = (now: number, usual: number, most: number) => Math.min(Math.max(now * 4, usual), most)
  const timeoutSeconds = larger(options.timeoutSeconds, DEFAULT_OPTIONS.timeoutSeconds, MAX_TIMEOUT_SECONDS)
  const maxMemoryMb = larger(options.maxMemoryMb / 2, DEFAULT_OPTIONS.maxMemoryMb, MAX_MEMORY_MB)
  const ways = []
  if (reason === 'time') ways.push({ label: `Run with ${formatCount(timeoutSeconds)} s`, changes: { timeoutSeconds } })
  if (reason === 'memory') ways.push({ label: `Run with ${formatCount(maxMemoryMb)} MB`, changes: { maxMemoryMb } })
  if (options.strategy !== 'auto') ways.push({ label: 'Look for a proof too', changes: { strategy: 'auto' as const } })
  if (options.shortest) ways.push({ label: 'Accept any witness', changes: { shortest: false } })
  return ways
}

interface CoverageProps {
  unknown: Unknown
  options: RunOptions
  onRerun(changes: Partial<RunOptions>): void
}

export function Coverage({ unknown, options, onRerun }: CoverageProps): ReactElement {
  const covered = unknown.covered.length > 0 ? unknown.covered : ['Nothing: the run ended before its first report.']
  return (
    <>
      <section className="stack-tight">
        <h2>How to go on</h2>
        <p>This does not mean safe: a leak may lie in what was not covered. {unknown.advice}</p>
        <div className="ways-on">
          {waysOn(unknown, options).map(({ label, changes }, index) => (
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
