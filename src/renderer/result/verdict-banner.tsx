import type { ReactElement, ReactNode } from 'react'
import type { Run } from '../../shared/api/records'
import { formatDuration, formatTime } from '../ui/format'
import { OUTCOMES, OutcomeIcon, outcomeOf } from '../ui/verdict'

function sentence({ status, summary, error }: Run): string {
  if (status === 'queued') return 'Waiting for an earlier run to finish.'
  if (status === 'running') return 'Looking for an answer. You can leave this screen; the run goes on.'
  if (status === 'interrupted') return 'Leakpath was closed before this run finished, so it has no verdict.'
  return summary ?? `There is no verdict. ${error}`
}

interface Props {
  run: Run
  isShortest?: boolean
  /** Notices that belong with the verdict. */
  children: ReactNode
}

export function VerdictBanner({ run, isShortest, children }: Props): ReactElement {
  const outcome = outcomeOf(run)
  const facts = [
    isShortest && 'No witness is shorter',
    run.milliseconds !== null && formatDuration(run.milliseconds),
    `revision ${run.revisionNumber}`,
    formatTime(run.createdAt),
    run.origin === 'command-line' && 'from the command line',
  ]
  return (
    <div className="verdict-banner">
      <div className="verdict" data-tone={OUTCOMES[outcome].tone} role="status" aria-label="Verdict">
        <span className="verdict-mark">
          <OutcomeIcon outcome={outcome} />
        </span>
        <div className="grow">
          <p className="verdict-sentence">
            <strong>{OUTCOMES[outcome].word}.</strong> {sentence(run)}
          </p>
          <p className="muted small">{facts.filter(Boolean).join(' · ')}</p>
        </div>
      </div>
      {children}
    </div>
  )
}
