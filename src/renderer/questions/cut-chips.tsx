import './questions.css'
import type { ReactElement } from 'react'
import type { Question } from '../../shared/api/question'
import { Chip } from '../ui/chip'

interface Props {
  question: Question
  onChange(question: Question): void
}

/** What a question that was taken over from a run adds or leaves out. Unseen, it would make a leak look closed. */
export function CutChips({ question, onChange }: Props): ReactElement | null {
  const chips = (['addRules', 'exclude', 'cutRules'] as const).flatMap((key) =>
    (question[key] ?? []).map((name, _index, all) => {
      const rest = all.filter((other) => other !== name)
      const remove = () => onChange({ ...question, [key]: rest.length > 0 ? rest : undefined })
      return (
        <Chip key={`${key} ${name}`} text={`${key === 'addRules' ? 'with' : 'without'} ${name}`} onRemove={remove} />
      )
    }),
  )
  return chips.length > 0 ? <div className="cut-chips">{chips}</div> : null
}
