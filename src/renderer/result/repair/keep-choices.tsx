import type { ReactElement } from 'react'
import type { CheckResult } from '../../../shared/api/question'
import { questionIdentity } from '../../../shared/api/question-identity'
import type { Run } from '../../../shared/api/records'
import type { Kept } from '../../../shared/api/repair'
import { useFixed, useLive } from '../../api/hooks'
import { Capped } from '../../ui/capped'
import { Checkbox } from '../../ui/fields'
import type { Repairing } from './use-repair'

interface Props {
  run: Run
  result: CheckResult
  repairing: Repairing
}

/** The saved questions and the policy's other leaks, each of which a fix can be made to leave possible. */
export function KeepChoices({ run, result, repairing: { keep, search } }: Props): ReactElement {
  const saved = useLive('questions.list', { projectId: run.projectId }).data ?? []
  const leaks = useFixed('revisions.describe', { revisionId: run.revisionId }).data?.info?.leaks ?? []
  const offered: Kept[] = [
    ...leaks.map(({ name }) => ({ name, question: { leak: name } })),
    ...saved.filter(({ expected }) => expected !== 'safe').map(({ name, question }) => ({ name, question })),
    ...keep,
  ]
  const choices = new Map(offered.map((each) => [questionIdentity(each.question), each]))
  for (const own of [result.question, { leak: result.question.leak }]) choices.delete(questionIdentity(own))
  const isOther = (key: string) => (each: Kept) => questionIdentity(each.question) !== key
  return (
    <section className="stack-tight">
      <h2>What must keep working</h2>
      {choices.size === 0 && (
        <p className="muted">
          Save a question about something that is meant to be possible, and fixes can be made to leave it so.
        </p>
      )}
      <Capped items={[...choices]} first={6}>
        {(shown) => (
          <ul className="toggles" aria-label="What must keep working">
            {shown.map(([key, each]) => (
              <li key={key}>
                <Checkbox
                  label={each.name}
                  isSelected={!keep.every(isOther(key))}
                  onChange={(isOn) => search(isOn ? [...keep, each] : keep.filter(isOther(key)))}
                />
              </li>
            ))}
          </ul>
        )}
      </Capped>
    </section>
  )
}
