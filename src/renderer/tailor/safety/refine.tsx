import { ArrowRight } from 'lucide-react'
import { type ReactElement, useState } from 'react'
import { navigate } from 'wouter/use-hash-location'
import { addItem } from '../../../shared/language/edit/items'
import { membersOf } from '../../../shared/tailoring/outline'
import { nameOf } from '../../../shared/tailoring/safety/describe'
import { leakFormulaText, leakName, leakText } from '../../../shared/tailoring/safety/leak'
import type { SafetyDefinition } from '../../../shared/tailoring/tailoring'
import { Code } from '../../model/editor/code'
import { useConvert } from '../../model/use-model-actions'
import { setDraft, useDraft } from '../../questions/draft'
import { Button } from '../../ui/button'
import { Callout, ErrorNotice } from '../../ui/feedback'
import { Checkbox } from '../../ui/fields'
import { Picker } from '../../ui/picker'
import { Prose } from '../../ui/prose'
import { phaseRoute } from '../phases'
import { Refusal } from '../refusal'
import type { Subject } from '../subject'
import { useEditor } from '../use-editor'

const ADDED = 'This is added to the model’s text. `initially(…)` means “in the start state”.'
const CONVERTED = 'This adds a revision with the policy as .acm text and the leak at its end. The original is kept.'

export interface RefineProps {
  subject: Subject
  definition: SafetyDefinition
}

/** Fixes a definition's variables, and writes the outcome into the model as a leak. */
export function Refine({ subject: { outline, revision, copy }, definition }: RefineProps): ReactElement {
  const { variables, target, counterpart } = definition
  const [picked, setPicked] = useState<(string | undefined)[]>([])
  const [simple, setSimple] = useState(definition.simple)
  const { options } = useDraft(revision.projectId)
  const editor = useEditor(copy)
  const convert = useConvert(revision)
  const members = variables.map(({ set }) => membersOf(outline, set))
  const values = members.map((names, at) => names.find((name) => name === picked[at]))
  const refinement = { values, simple }
  const known = outline.leaks.find(({ formula }) => formula === leakFormulaText(definition, refinement))
  const leak =
    known?.name ??
    leakName(
      definition,
      refinement,
      outline.leaks.map(({ name }) => name),
    )
  const text = leakText(definition, refinement, leak)
  const relevance = simple === definition.simple ? undefined : counterpart
  const proceed = (): void => {
    setDraft(revision.projectId, { question: { leak }, options })
    navigate(phaseRoute(revision.projectId, 'heuristic'))
  }
  const adopt = (): void => {
    if (known) proceed()
    else if (copy) editor.apply((files) => addItem(files, 'leak', text), proceed)
    else convert.mutate({ addition: text, onDone: proceed })
  }
  const fixable = [...variables.entries()]
    .filter(([, { canBeFixed }]) => canBeFixed)
    .sort(([a], [b]) => Number(b === target) - Number(a === target))
  return (
    <>
      {fixable.length > 0 && (
        <div className="definition-pickers">
          {fixable.map(([at, { name, set }]) => (
            <Picker
              key={name}
              label={at === target ? `Target: ${name} in ${set}` : `Only for: ${name} in ${set}`}
              placeholder="any"
              isClearable
              names={members[at] as string[]}
              value={values[at]}
              onChange={(value) => setPicked(values.with(at, value))}
            />
          ))}
        </div>
      )}
      {counterpart && (
        <Checkbox
          label={`Count entities that are created on the way: ${nameOf(definition, { values, simple: true })}`}
          isSelected={simple}
          onChange={setSimple}
        />
      )}
      {relevance && relevance.relevant !== definition.relevant && (
        <Callout kind="note">
          <Prose text={`That makes it ${relevance.relevant ? 'relevant' : 'irrelevant'}. ${relevance.reason}`} />
        </Callout>
      )}
      <figure className="code-box" aria-label="The leak">
        <Code text={text} />
      </figure>
      <Refusal error={editor.error} />
      <ErrorNotice error={convert.error} />
      <div className="row">
        <p className="muted small grow">
          <Prose text={known ? 'The model already has this leak.' : copy ? ADDED : CONVERTED} />
        </p>
        <Button variant="primary" icon={ArrowRight} isPending={editor.isPending || convert.isPending} onPress={adopt}>
          {copy || known ? 'Use this leak' : 'Convert and use this leak'}
        </Button>
      </div>
    </>
  )
}
