import '../result/witness/witness.css'
import type { ReactElement } from 'react'
import type { AuditFinding } from '../../shared/api/audit'
import { formatCount } from '../../shared/reports/words'
import { useJob } from '../api/use-job'
import { StepView } from '../result/witness/step-view'
import { Capped } from '../ui/capped'
import { JobView } from '../ui/job-view'
import { Bullets } from '../ui/layout'

const FIRST_STEPS = 8
const FIRST_SOURCES = 60

/** A witness with the rules that allow each step, and everyone whom the finding is about. */
export function FindingEvidence({ revisionId, finding }: { revisionId: number; finding: AuditFinding }): ReactElement {
  const { question, sources } = finding
  return (
    <div className="finding-evidence stack">
      <JobView job={useJob('audits.evidence', { revisionId, question })}>
        {({ summary, witness, notes }) => (
          <>
            <p>{summary}</p>
            {witness.length > 0 && (
              <Capped items={witness} first={FIRST_STEPS}>
                {(shown) => (
                  <ol className="finding-steps">
                    {shown.map((step, at) => (
                      // biome-ignore lint/suspicious/noArrayIndexKey: a step is known by its place
                      <li key={at}>
                        <StepView step={step} isOpen />
                      </li>
                    ))}
                  </ol>
                )}
              </Capped>
            )}
            {notes.length > 0 && <Bullets items={notes} />}
          </>
        )}
      </JobView>
      {sources.length > 1 && (
        <div>
          <p className="eyebrow">All {formatCount(sources.length)} that can</p>
          <Capped items={sources} first={FIRST_SOURCES}>
            {(shown) => <code>{shown.join(', ')}</code>}
          </Capped>
        </div>
      )}
    </div>
  )
}
