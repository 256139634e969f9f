import type { ReactElement, ReactNode } from 'react'
import type { Run } from '../../shared/api/records'
import type { Tone } from '../ui/feedback'
import { formatDuration, formatTime } from '../ui/format'
import { OUTCOMES, OutcomeIcon, outcomeOf } from '../ui/verdict'

function sentence({ status, summary }: Run): string {
  if (status === 'queued') return 'Waiting for an earlier run to finish.'
  if (status === 'running') return 'Looking for an answer. You can leave this screen; the run goes on.'
  if (status === 'interrupted') return 'Leakpath was closed before this run finished, so it has no verdict.'
  return summary ?? 'An error ended this run, so it has no verdict.'
}

interface Props {
  run: Run
  isShortest?: boolean
  /** What to do about the verdict. */
  actions?: ReactNode
  /** Notices that belong with the verdict. */
  children: ReactNode
}

export function VerdictBanner({ run, isShortest, actions, children }: Props): ReactElement {
  const outcome = outcomeOf(run)
  const facts = [
    isShortest && 'No witness is shorter',
    run.milliseconds !== null && formatDuration(run.milliseconds),
    `revision ${run.revisionNumber}`,
    formatTime(run.createdAt),
    run.origin === 'command-line' && 'from the command line',
  ]
  const { word, tone } = OUTCOMES[outcome]
  return (
    <Banner
      label="Verdict"
      mark={<OutcomeIcon outcome={outcome} />}
      {...{ word, tone, facts, actions }}
      sentence={sentence(run)}
    >
      {children}
    </Banner>
  )
}

interface BannerProps extends Pick<Props, 'actions'> {
  label: string
  mark: ReactNode
  tone: Tone
  word: string
  sentence: string
  facts: readonly (string | false | undefined)[]
  children?: ReactNode
}

export function Banner({ label, mark, tone, word, sentence, facts, actions, children }: BannerProps): ReactElement {
  return (
    <div className="verdict-banner">
      <div className="row">
        <div className="verdict grow" data-tone={tone} role="status" aria-label={label}>
          <span className="verdict-mark">{mark}</span>
          <div className="grow">
            <p className="verdict-sentence">
              <strong>{word}.</strong> {sentence}
            </p>
            <p className="muted small">{facts.filter(Boolean).join(' · ')}</p>
          </div>
        </div>
        {actions}
      </div>
      {children}
    </div>
  )
}
