import {
  Ban,
  CircleX,
  Clock,
  Import,
  LoaderCircle,
  type LucideIcon,
  ShieldAlert,
  ShieldCheck,
  ShieldQuestionMark,
  Unplug,
} from 'lucide-react'
import type { ReactElement } from 'react'
import type { Run, RunStatus } from '../../shared/api/records'
import type { Verdict } from '../../shared/api/result'
import { Badge, type Tone } from './feedback'

/** A run's verdict, or its status where it has not come to one. */
export type Outcome = Verdict | Exclude<RunStatus, 'done'>

export const OUTCOMES: Record<Outcome, { word: string; tone: Tone; icon: LucideIcon }> = {
  safe: { word: 'Safe', tone: 'safe', icon: ShieldCheck },
  unsafe: { word: 'Unsafe', tone: 'unsafe', icon: ShieldAlert },
  unknown: { word: 'Unknown', tone: 'unknown', icon: ShieldQuestionMark },
  queued: { word: 'Queued', tone: 'accent', icon: Clock },
  running: { word: 'Running', tone: 'accent', icon: LoaderCircle },
  cancelled: { word: 'Cancelled', tone: 'neutral', icon: Ban },
  failed: { word: 'Failed', tone: 'neutral', icon: CircleX },
  interrupted: { word: 'Interrupted', tone: 'neutral', icon: Unplug },
}

export function outcomeOf({ status, verdict }: Pick<Run, 'status' | 'verdict'>): Outcome {
  return status === 'done' ? (verdict ?? 'unknown') : status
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
export function RunBadge({ run }: { run: Pick<Run, 'status' | 'verdict' | 'isImported'> }): ReactElement {
  return (
    <span className="run-badge">
      <VerdictBadge outcome={outcomeOf(run)} />
      {run.isImported && run.verdict !== null && (
        <span className="row muted" role="img" aria-label="Imported" title={IMPORTED_NOTE}>
          <Import />
        </span>
      )}
    </span>
  )
}
