import {
  Ban,
  CircleX,
  Clock,
  FlaskConical,
  Import,
  LoaderCircle,
  type LucideIcon,
  ShieldAlert,
  ShieldCheck,
  ShieldEllipsis,
  ShieldHalf,
  ShieldQuestionMark,
  Unplug,
} from 'lucide-react'
import type { ReactElement } from 'react'
import { GETS_ROUND } from '../../shared/api/question'
import type { Run, RunStatus } from '../../shared/api/records'
import type { Verdict } from '../../shared/api/result'
import { partsOfSummary, restsOnAssumed } from '../../shared/reports/gap-words'
import { conditionOf, SUPPOSED, withHarmless } from '../../shared/reports/verdict-headline'
import { Badge, type Tone } from './feedback'

/** A run's verdict, which may rest on a what-if or on assumed gaps, or its status where it has not come to one. */
export type Outcome = Verdict | 'assumed' | 'safeIf' | 'unsafeIf' | 'bypassed' | Exclude<RunStatus, 'done'>

export const OUTCOMES: Record<Outcome, { word: string; tone: Tone; icon: LucideIcon }> = {
  safe: { word: 'Safe', tone: 'safe', icon: ShieldCheck },
  unsafe: { word: 'Unsafe', tone: 'unsafe', icon: ShieldAlert },
  assumed: { word: 'Safe if…', tone: 'accent', icon: ShieldEllipsis },
  safeIf: { ...SUPPOSED.safe, icon: FlaskConical },
  unsafeIf: { ...SUPPOSED.unsafe, icon: FlaskConical },
  bypassed: { word: 'Can be got round', tone: 'unknown', icon: ShieldHalf },
  unknown: { word: 'Unknown', tone: 'unknown', icon: ShieldQuestionMark },
  queued: { word: 'Queued', tone: 'accent', icon: Clock },
  running: { word: 'Running', tone: 'accent', icon: LoaderCircle },
  cancelled: { word: 'Cancelled', tone: 'neutral', icon: Ban },
  failed: { word: 'Failed', tone: 'neutral', icon: CircleX },
  interrupted: { word: 'Interrupted', tone: 'neutral', icon: Unplug },
}

type Answered = Pick<Run, 'status' | 'verdict' | 'question' | 'summary'>

export function outcomeOf({ status, verdict, question, summary }: Answered): Outcome {
  if (status !== 'done') return status
  if (verdict === null || verdict === 'unknown') return 'unknown'
  if (verdict === 'safe' && summary?.includes(GETS_ROUND)) return 'bypassed'
  if (conditionOf(question)) return `${verdict}If`
  return restsOnAssumed(summary) ? 'assumed' : verdict
}

export function OutcomeIcon({ outcome }: { outcome: Outcome }): ReactElement {
  const { icon: Icon, tone } = OUTCOMES[outcome]
  return <Icon data-tone={tone} color="var(--tone)" className={outcome === 'running' ? 'spin' : undefined} />
}

export function VerdictBadge({ outcome }: { outcome: Outcome }): ReactElement {
  return (
    <Badge tone={OUTCOMES[outcome].tone}>
      <OutcomeIcon outcome={outcome} />
      {OUTCOMES[outcome].word}
    </Badge>
  )
}

export const IMPORTED_NOTE = 'Came in a project file, and was not checked on this machine'

/** A run's outcome in a list, with a mark on a verdict that this machine did not compute. */
export function RunBadge({ run }: { run: Answered & Pick<Run, 'isImported'> }): ReactElement {
  return (
    <span
      className="run-badge"
      title={withHarmless(conditionOf(run.question), partsOfSummary(run.summary ?? '').harmless)}
    >
      <VerdictBadge outcome={outcomeOf(run)} />
      {run.isImported && run.verdict !== null && (
        <span className="row muted" role="img" aria-label="Imported" title={IMPORTED_NOTE}>
          <Import />
        </span>
      )}
    </span>
  )
}
