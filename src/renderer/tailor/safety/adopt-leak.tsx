import { ArrowRight } from 'lucide-react'
import type { ReactElement } from 'react'
import { navigate } from 'wouter/use-hash-location'
import { addItem } from '../../../shared/language/edit/items'
import { Code } from '../../model/editor/code'
import { useConvert } from '../../model/use-model-actions'
import { setDraft, useDraft } from '../../questions/draft'
import { Button } from '../../ui/button'
import { ErrorNotice } from '../../ui/feedback'
import { Prose } from '../../ui/prose'
import { phaseRoute } from '../phases'
import { Refusal } from '../refusal'
import type { Subject } from '../subject'
import { useEditor } from '../use-editor'

const ADDED = 'This is added to the model’s text.'
const INITIALLY = ' `initially(…)` means “in the start state”.'
const CONVERTED = 'This adds a revision with the policy as .acm text and the leak at its end. The original is kept.'

interface Props {
  subject: Subject
  formula: string
  nameBesides(taken: readonly string[]): string
  textWith(name: string): string
}

/** Shows a leak, and writes it into the model unless the model has it already. */
export function AdoptLeak({
  subject: { outline, revision, copy },
  formula,
  nameBesides,
  textWith,
}: Props): ReactElement {
  const { options } = useDraft(revision.projectId)
  const editor = useEditor(copy)
  const convert = useConvert(revision)
  const known = outline.leaks.find((each) => each.formula === formula)
  const leak = known?.name ?? nameBesides(outline.leaks.map(({ name }) => name))
  const text = textWith(leak)
  const added = formula.includes('initially(') ? ADDED + INITIALLY : ADDED
  const proceed = (): void => {
    setDraft(revision.projectId, { question: { leak }, options })
    navigate(phaseRoute(revision.projectId, 'heuristic'))
  }
  const adopt = (): void => {
    if (known) proceed()
    else if (copy) editor.apply((files) => addItem(files, 'leak', text), proceed)
    else convert.mutate({ addition: text, onDone: proceed })
  }
  return (
    <>
      <figure className="code-box" aria-label="The leak">
        <Code text={text} />
      </figure>
      <Refusal error={editor.error} />
      <ErrorNotice error={convert.error} />
      <div className="row">
        <p className="muted small grow">
          <Prose text={known ? 'The model already has this leak.' : copy ? added : CONVERTED} />
        </p>
        <Button variant="primary" icon={ArrowRight} isPending={editor.isPending || convert.isPending} onPress={adopt}>
          {copy || known ? 'Use this leak' : 'Convert and use this leak'}
        </Button>
      </div>
    </>
  )
}
