import { Gem, Users } from 'lucide-react'
import type { ReactElement } from 'react'
import type { Question } from '../../../shared/api/question'
import type { Revision } from '../../../shared/api/records'
import { type Aim, aimKey, type Cast, conditionsOf, joinAims } from '../../../shared/api/who'
import { actorTerms, reachField } from '../../../shared/families/together'
import { aimPhrase } from '../../../shared/reports/who-report'
import { useLive } from '../../api/hooks'
import { useJob } from '../../api/use-job'
import { useDraft } from '../../questions/draft'
import { Button } from '../../ui/button'
import { Capped } from '../../ui/capped'
import { EmptyState } from '../../ui/feedback'
import { JobView } from '../../ui/job-view'
import { Scroller } from '../../ui/layout'
import { whoDrafts } from './asking'
import { WhoForm } from './who-form'
import { WhoList } from './who-list'

const FIRST_TARGETS = 18
const NO_MARKS: readonly Aim[] = []

function Answer({ revision, question }: { revision: Revision; question: Question }): ReactElement {
  const { options } = useDraft(revision.projectId)
  const job = useJob('who.list', { revisionId: revision.id, question, options })
  return (
    <JobView job={job}>
      {(result) => <WhoList revision={revision} question={question} options={options} result={result} />}
    </JobView>
  )
}

export function WhoView({ revision, cast }: { revision: Revision; cast: Cast }): ReactElement {
  const { projectId, kind } = revision
  const { draft, asked } = whoDrafts.useValue(projectId)
  const marks = useLive('audits.marks', { projectId }).data ?? NO_MARKS
  const terms = actorTerms(kind)
  const targets = [...marks.map((aim) => ({ label: aimPhrase(terms, aim), aims: [aim] })), ...cast.targets]
  const ask = (aims: readonly Aim[]): void => {
    const question = { ...conditionsOf(draft), ...joinAims(aims) }
    whoDrafts.set(projectId, { draft: question, asked: question })
  }
  return (
    <>
      <WhoForm revision={revision} cast={cast} marks={marks} />
      {asked ? (
        <Answer key={JSON.stringify(asked)} revision={revision} question={asked} />
      ) : (
        <Scroller label="High-value targets">
          <EmptyState icon={Users} title={`List every ${terms.noun} that can get something`}>
            {reachField(kind) === 'leak' ? 'Choose a leak' : 'Name a target'} above
            {targets.length > 0 && ', or ask who can…'}
          </EmptyState>
          <div className="who-targets">
            <Capped items={targets} first={FIRST_TARGETS}>
              {(shown) =>
                shown.map(({ label, aims }) => (
                  <Button key={`${label} ${aims.map(aimKey)}`} icon={Gem} onPress={() => ask(aims)}>
                    {label}
                  </Button>
                ))
              }
            </Capped>
          </div>
        </Scroller>
      )}
    </>
  )
}
