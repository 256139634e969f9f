import { ArrowRight } from 'lucide-react'
import { type ReactElement, useState } from 'react'
import { navigate } from 'wouter/use-hash-location'
import { membersOf } from '../../../shared/tailoring/outline'
import { leakName, leakText } from '../../../shared/tailoring/safety/leak'
import { Code } from '../../model/editor/code'
import { setDraft, useDraft } from '../../questions/draft'
import { phaseRoute } from '../../tailor/phases'
import type { RefineProps } from '../../tailor/safety/refine'
import { Button } from '../../ui/button'
import { Callout } from '../../ui/feedback'
import { Picker } from '../../ui/picker'

/** For an SELinux policy, (t)-safety of one process is the question "can this become that type?". */
export function RefineSelinux({ subject: { outline, revision }, definition }: RefineProps): ReactElement {
  const { question, options } = useDraft(revision.projectId)
  const [from, setFrom] = useState(question.from)
  const [reach, setReach] = useState(question.reach)
  if (definition.field !== 'type') {
    return (
      <Callout kind="note">
        An SELinux policy is asked about types. Pick (t)-safety: its witness shows every change of user, role and range
        on the way.
      </Callout>
    )
  }
  const types = membersOf(outline, definition.variables[definition.target]?.set ?? '')
  const refinement = { values: [undefined, reach] }
  const proceed = (): void => {
    setDraft(revision.projectId, {
      question: { ...question, from, reach, access: undefined, snapshot: undefined },
      options,
    })
    navigate(phaseRoute(revision.projectId, 'heuristic'))
  }
  return (
    <>
      <div className="definition-pickers">
        <Picker label="Target type" placeholder="a type" names={types} value={reach} onChange={setReach} />
        <Picker
          label="Type that the process starts in"
          placeholder="a type"
          names={types}
          value={from}
          onChange={setFrom}
        />
      </div>
      <figure className="code-box" aria-label="The leak">
        <Code text={leakText(definition, refinement, leakName(definition, refinement))} />
      </figure>
      <div className="row">
        <p className="muted small grow">
          A policy does not say which processes run, so the start type stands in for them.
        </p>
        <Button variant="primary" icon={ArrowRight} isDisabled={!from || !reach} onPress={proceed}>
          Use this leak
        </Button>
      </div>
    </>
  )
}
