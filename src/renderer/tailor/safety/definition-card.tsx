import { ChevronDown, ChevronRight } from 'lucide-react'
import { type ReactElement, useEffect, useRef } from 'react'
import { Button } from 'react-aria-components'
import type { SafetyDefinition } from '../../../shared/tailoring/tailoring'
import { viewOf } from '../../families'
import { Code } from '../../model/editor/code'
import { Badge } from '../../ui/feedback'
import { Prose } from '../../ui/prose'
import type { Subject } from '../subject'
import { Refine } from './refine'

interface Props {
  subject: Subject
  definition: SafetyDefinition
  isOpen: boolean
  onToggle(): void
}

export function DefinitionCard({ subject, definition, isOpen, onToggle }: Props): ReactElement {
  const { name, question, relevant, reason, formula } = definition
  const card = useRef<HTMLLIElement>(null)
  useEffect(() => {
    if (isOpen) card.current?.scrollIntoView({ block: 'nearest' })
  }, [isOpen])
  const Fields = viewOf(subject.revision.kind).Refine ?? Refine
  return (
    <li ref={card} className="card definition" aria-label={name} data-open={isOpen || undefined}>
      <Button className="definition-head" aria-expanded={isOpen} onPress={onToggle}>
        <span className="row">
          <b>{name}</b>
          <Badge tone={relevant ? 'accent' : 'neutral'}>{relevant ? 'Relevant' : 'Irrelevant: it cannot happen'}</Badge>
          <span className="grow" />
          {isOpen ? <ChevronDown className="muted" /> : <ChevronRight className="muted" />}
        </span>
        <span>
          <Prose text={question} />
        </span>
        <span className="muted small">
          <Prose text={reason} />
        </span>
        {!isOpen && <Code text={formula} isFormula />}
      </Button>
      {isOpen && (
        <div className="definition-body stack">
          <Fields subject={subject} definition={definition} />
        </div>
      )}
    </li>
  )
}
