import { Plus } from 'lucide-react'
import { type ReactElement, useState } from 'react'
import type { Question } from '../../shared/api/question'
import { Button } from '../ui/button'
import { Dialog, DialogActions } from '../ui/dialog'
import { TextField } from '../ui/fields'

interface Props {
  question: Question
  /** A rule in the family's own syntax. */
  example: string
  onChange(question: Question): void
}

/** Asks what would be if the policy had more rules. `CutChips` shows them. */
export function AddRule({ question, example, onChange }: Props): ReactElement {
  const [text, setText] = useState<string>()
  const rule = text?.trim()
  const add = (): void => {
    if (!rule) return
    onChange({ ...question, addRules: [...new Set([...(question.addRules ?? []), rule])] })
    setText(undefined)
  }
  return (
    <>
      <Button icon={Plus} onPress={() => setText('')}>
        Add a rule…
      </Button>
      {text !== undefined && (
        <Dialog title="What if this rule were added?" onClose={() => setText(undefined)}>
          <TextField
            label="Rule"
            description={`For example: ${example}`}
            value={text}
            onChange={setText}
            onKeyDown={(event) => (event.key === 'Enter' ? add() : event.continuePropagation())}
            mono
            autoFocus
          />
          <DialogActions>
            <Button slot="close">Cancel</Button>
            <Button variant="primary" isDisabled={!rule} onPress={add}>
              Add to the question
            </Button>
          </DialogActions>
        </Dialog>
      )}
    </>
  )
}
