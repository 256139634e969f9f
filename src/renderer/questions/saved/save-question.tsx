import { BookmarkPlus } from 'lucide-react'
import { type ReactElement, useState } from 'react'
import type { PressEvent } from 'react-aria-components'
import type { Question, RunOptions } from '../../../shared/api/question'
import { questionIdentity } from '../../../shared/api/question-identity'
import { defaultName, type SuiteQuestion } from '../../../shared/api/saved-question'
import { call } from '../../api/client'
import { Button, IconButton } from '../../ui/button'
import { attempt, toast } from '../../ui/toast'
import { QuestionDialog } from './question-dialog'

interface Props {
  projectId: number
  question: Question
  options: RunOptions
  isIconOnly?: boolean
}

const LABEL = 'Save question…'

/** Within a form, it first has the form show what is missing. */
export function SaveQuestion({ projectId, question, options, isIconOnly }: Props): ReactElement {
  const [dialog, setDialog] = useState<{ title: string; initial: SuiteQuestion }>()
  async function open({ target }: PressEvent): Promise<void> {
    if (target.closest('form')?.reportValidity() === false) return
    const identity = questionIdentity(question)
    const all = await call('questions.list', { projectId })
    const saved = all.find((each) => questionIdentity(each.question) === identity)
    const { name, expected } = saved ?? { name: defaultName(question), expected: 'safe' as const }
    const title = saved ? 'This question is saved already' : 'Save question'
    setDialog({ title, initial: { name, expected, question, options } })
  }
  async function save(entry: SuiteQuestion): Promise<void> {
    const { name } = await call('questions.save', { projectId, ...entry })
    if (isIconOnly) toast(`Saved “${name}” under Questions.`)
  }
  const button = { icon: BookmarkPlus, onPress: (event: PressEvent) => attempt(() => open(event)) }
  return (
    <>
      {isIconOnly ? <IconButton label={LABEL} {...button} /> : <Button {...button}>{LABEL}</Button>}
      {dialog && <QuestionDialog {...dialog} onSave={save} onClose={() => setDialog(undefined)} />}
    </>
  )
}
