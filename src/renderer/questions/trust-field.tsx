import { UserCheck } from 'lucide-react'
import { type ReactElement, useMemo, useState } from 'react'
import type { Question } from '../../shared/api/question'
import type { Revision } from '../../shared/api/records'
import { familyOf } from '../../shared/families'
import { useFixed } from '../api/hooks'
import { Button } from '../ui/button'
import { Chip } from '../ui/chip'
import { Dialog, DialogActions } from '../ui/dialog'
import { FormDialog } from '../ui/form-dialog'
import { SuggestField } from '../ui/suggest-field'
import './questions.css'

const TITLE = 'What if someone never acted?'

interface Props {
  revision: Revision
  question: Question
  onChange(question: Question): void
}

function TrustDialog({ revision, question, onChange, onClose }: Props & { onClose(): void }): ReactElement {
  const cast = useFixed('who.cast', { revisionId: revision.id }).data
  const suggestions = useMemo(() => (cast?.performers ?? cast?.actors ?? []).map((name) => ({ name })), [cast])
  const [text, setText] = useState('')
  if (cast?.performers?.length === 0) {
    return (
      <Dialog title={TITLE} onClose={onClose}>
        <p>
          No command of this model says who performs it. Add a clause such as <code>by admin</code> to each command, and
          you can then ask what happens without that actor’s help.
        </p>
        <DialogActions>
          <Button slot="close">Close</Button>
        </DialogActions>
      </Dialog>
    )
  }
  const add = async (): Promise<void> => {
    if (text.trim()) onChange({ ...question, trust: [...new Set([...(question.trust ?? []), text.trim()])] })
  }
  return (
    <FormDialog title={TITLE} submitLabel="Trust" onSubmit={add} onClose={onClose}>
      <p className="muted">A trusted actor takes no step. Others may still act on it.</p>
      <SuggestField
        label="Trusted actor"
        placeholder={suggestions[0] ? `such as ${suggestions[0].name}` : 'a name'}
        suggestions={suggestions}
        isRequired
        value={text}
        onChange={setText}
      />
    </FormDialog>
  )
}

/** Those whom a question trusts, and a way to add one. */
export function TrustField(props: Props): ReactElement | null {
  const { revision, question, onChange } = props
  const { trust = [] } = question
  const [isAdding, setAdding] = useState(false)
  if (!familyOf(revision.kind).takes.includes('trust')) return null
  const remove = (name: string): void =>
    onChange({ ...question, trust: trust.length > 1 ? trust.filter((other) => other !== name) : undefined })
  return (
    <div className="cut-chips">
      <Button icon={UserCheck} onPress={() => setAdding(true)}>
        Trust someone…
      </Button>
      {trust.map((name) => (
        <Chip key={name} text={`trusting ${name}`} onRemove={() => remove(name)} />
      ))}
      {isAdding && <TrustDialog {...props} onClose={() => setAdding(false)} />}
    </div>
  )
}
