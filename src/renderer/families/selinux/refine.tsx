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

/** How a question names each part of a context as its target. */
const PREFIXES = new Map([
  ['type', ''],
  ['role', 'role:'],
  ['user', 'user:'],
])

/** For an SELinux policy, (t)-, (r)- and (u)-safety of one process ask "can this get that type, role or user?". */
export function RefineSelinux({ subject: { outline, revision }, definition }: RefineProps): ReactElement {
  const { question, options } = useDraft(revision.projectId)
  const { field = '', variables, target } = definition
  const prefix = PREFIXES.get(field)
  const members = membersOf(outline, variables[target]?.set ?? '')
  const [from, setFrom] = useState(question.from)
  const [member, setMember] = useState(members.find((name) => `${prefix}${name}` === question.reach))
  if (prefix === undefined) {
    return (
      <Callout kind="note">
        An SELinux policy is asked about users, roles and types. The witness for any of those shows every change of this
        on the way.
      </Callout>
    )
  }
  const refinement = { values: [undefined, member] }
  // Bare types have neither users nor roles.
  const semantics = prefix && question.semantics === 'types' ? undefined : question.semantics
  const proceed = (): void => {
    setDraft(revision.projectId, {
      question: { ...question, from, reach: `${prefix}${member}`, semantics, access: undefined, snapshot: undefined },
      options,
    })
    navigate(phaseRoute(revision.projectId, 'heuristic'))
  }
  return (
    <>
      <div className="definition-pickers">
        <Picker
          label={`Target ${field}`}
          placeholder={`a ${field}`}
          names={members}
          value={member}
          onChange={setMember}
        />
        <Picker
          label="Type that the process starts in"
          placeholder="a type"
          names={membersOf(outline, 'Type')}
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
        <Button variant="primary" icon={ArrowRight} isDisabled={!from || !member} onPress={proceed}>
          Use this leak
        </Button>
      </div>
    </>
  )
}
