import type { ReactElement, ReactNode } from 'react'
import type { Run } from '../../shared/api/records'
import { partsOfSummary } from '../../shared/reports/gap-words'
import { conditionOf, withHarmless } from '../../shared/reports/verdict-headline'
import { Banner } from '../ui/banner'
import { formatDuration, formatTime } from '../ui/format'
import { OUTCOMES, OutcomeIcon, outcomeOf } from '../ui/verdict'

function sentenceOf({ status, summary }: Run): string {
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
  const isAnswered = run.status === 'done' && run.verdict !== 'unknown'
  const condition = isAnswered ? conditionOf(run.question) : undefined
  // The sentence itself goes on to the way round.
  const { word } = OUTCOMES[outcome !== 'bypassed' && outcome !== 'assumed' ? outcome : condition ? 'safeIf' : 'safe']
  const { harmless, sentence } = partsOfSummary(sentenceOf(run))
  const { tone } = OUTCOMES[outcome]
  return (
    <Banner
      label="Verdict"
      mark={<OutcomeIcon outcome={outcome} />}
      {...{ word, tone, sentence, facts, actions }}
      condition={withHarmless(condition, harmless)}
    >
      {children}
    </Banner>
  )
}
