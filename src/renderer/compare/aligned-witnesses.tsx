import { type ReactElement, useState } from 'react'
import type { AlignedStep, AnswerPair } from '../../shared/api/comparison'
import { asksTwoQuestions } from '../../shared/reports/comparison-headline'
import { questionInFull } from '../../shared/reports/words'
import { StepView } from '../result/witness/step-view'
import { Capped } from '../ui/capped'
import { Badge } from '../ui/feedback'
import { Checkbox } from '../ui/fields'
import { outcomeOf, VerdictBadge } from '../ui/verdict'

const SIDES = ['older', 'newer'] as const
const MARKS = { older: { tone: 'safe', words: 'only before' }, newer: { tone: 'unsafe', words: 'only after' } }

type Side = (typeof SIDES)[number]
export type SideNames = Readonly<Record<Side, string>>

interface Props {
  names: SideNames
  pair: AnswerPair
  /** Of the witness that the graph follows. */
  step: number
  onSelectStep(step: number): void
}

export function AlignedWitnesses({ names, pair, step, onSelectStep }: Props): ReactElement {
  const [isOpen, setOpen] = useState(false)
  const leading: Side = pair.newer?.witness ? 'newer' : 'older'
  const questions = SIDES.map((side) => pair[side] && questionInFull(pair[side].question))
  const cell = (row: AlignedStep, side: Side) => {
    const at = row[side]
    const taken = at === undefined ? undefined : pair[side]?.witness?.[at]
    if (at === undefined || !taken) return <td key={side} />
    const mark = row.isSame || asksTwoQuestions(pair) ? undefined : MARKS[side]
    return (
      <td key={side} data-tone={mark?.tone}>
        <p className="muted small">
          {side === leading ? (
            <button type="button" aria-current={at === step || undefined} onClick={() => onSelectStep(at)}>
              Step {at + 1}
            </button>
          ) : (
            `Step ${at + 1}`
          )}
          {mark && ` · ${mark.words}`}
        </p>
        <StepView step={taken} isOpen={isOpen} />
      </td>
    )
  }
  return (
    <>
      <Capped items={pair.steps} first={50}>
        {(rows) => (
          <table className="aligned" aria-label="Verdicts and witnesses">
            <thead>
              <tr>
                {SIDES.map((side) => (
                  <th key={side}>{names[side] || (side === 'older' ? 'Before' : 'After')}</th>
                ))}
              </tr>
            </thead>
            <tbody>
              <tr>
                {SIDES.map((side, at) => (
                  <td key={side}>
                    {pair[side] ? (
                      <VerdictBadge outcome={outcomeOf({ ...pair[side], status: 'done' })} />
                    ) : (
                      <Badge>Absent</Badge>
                    )}
                    <p>{pair[side]?.summary ?? 'It has no such leak.'}</p>
                    {questions[0] !== questions[1] && <code className="muted">{questions[at]}</code>}
                  </td>
                ))}
              </tr>
              {rows.map((row) => (
                <tr key={`${row.older} ${row.newer}`}>{SIDES.map((side) => cell(row, side))}</tr>
              ))}
            </tbody>
          </table>
        )}
      </Capped>
      {pair.steps.length > 0 && <Checkbox label="Show what allows each step" isSelected={isOpen} onChange={setOpen} />}
    </>
  )
}
