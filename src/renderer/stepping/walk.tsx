import { keepPreviousData } from '@tanstack/react-query'
import { Flag, Redo2, SkipBack, Undo2 } from 'lucide-react'
import { type ReactElement, useState } from 'react'
import type { Question } from '../../shared/api/question'
import type { WitnessStep } from '../../shared/api/result'
import type { PolicyKind } from '../../shared/families/family'
import type { Input } from '../../shared/model/model'
import { code, inWords } from '../../shared/tailoring/words'
import { useFixed } from '../api/hooks'
import { viewOf } from '../families'
import { Prose } from '../ui/prose'
import '../result/witness/witness.css'
import { plural } from '../../shared/reports/words'
import { StepList } from '../result/witness/step-list'
import { IconButton } from '../ui/button'
import { Callout, EmptyState, Loaded } from '../ui/feedback'
import { FactsPane } from './facts-pane'
import { OfferPane } from './offer-pane'

interface Props {
  revisionId: number
  kind: PolicyKind
  question?: Question
  /** A witness, of which `taken` steps are done. The others can be redone. */
  path?: Input[]
  taken?: number
}

function Taken({ steps, byMoves }: { steps: WitnessStep[]; byMoves: boolean }): ReactElement {
  const [selected, setSelected] = useState(steps.length - 1)
  if (steps.length > 0) return <StepList label="Steps taken" steps={steps} selected={selected} onSelect={setSelected} />
  return (
    <EmptyState icon={Flag} title="This is the start state">
      {byMoves
        ? 'Press one of the steps on the right. It is listed here with the rules that allow it.'
        : 'Press one of the commands that can run now. Or pick a command and its arguments, to see why it is refused.'}
    </EmptyState>
  )
}

export function Walk({ revisionId, kind, question, path: witness = [], taken: first = 0 }: Props): ReactElement {
  const [{ path, taken }, setWalk] = useState({ path: witness, taken: Math.min(first, witness.length) })
  const [filter, setFilter] = useState('')
  const position = { revisionId, question, inputs: path.slice(0, taken) }
  const view = useFixed('stepping.state', { ...position, filter }, { placeholderData: keepPreviousData })
  const goTo = (count: number): void => setWalk({ path, taken: count })
  const take = (input: Input): void => setWalk({ path: [...position.inputs, input], taken: taken + 1 })
  const { MovePane } = viewOf(kind)
  const leaks = view.data?.leaks ?? []
  return (
    <div className="stepping">
      <section className="stepping-pane" aria-label="Steps">
        <header className="stepping-bar">
          <h2 className="grow">{plural(taken, 'step')} taken</h2>
          <IconButton
            label="Back to the start state"
            icon={SkipBack}
            isDisabled={taken === 0}
            onPress={() => goTo(0)}
          />
          <IconButton
            label="Undo the last step"
            icon={Undo2}
            isDisabled={taken === 0}
            onPress={() => goTo(taken - 1)}
          />
          <IconButton
            label="Redo the next step"
            icon={Redo2}
            isDisabled={taken === path.length}
            onPress={() => goTo(taken + 1)}
          />
        </header>
        <Loaded query={view}>
          {({ steps }) => <Taken key={steps.length} steps={steps} byMoves={MovePane !== undefined} />}
        </Loaded>
        {leaks.length > 0 && (
          <div className="stepping-note">
            <Callout kind="error" title="This state leaks">
              <Prose
                text={
                  MovePane
                    ? 'The question’s target is reached.'
                    : `${inWords(leaks.map(code))} ${leaks.length > 1 ? 'hold' : 'holds'} here.`
                }
              />
            </Callout>
          </div>
        )}
      </section>
      {view.data && MovePane && <MovePane position={position} witness={witness} onTake={take} />}
      {view.data && !MovePane && <OfferPane position={position} commands={view.data.commands} onTake={take} />}
      {view.data && !MovePane && <FactsPane facts={view.data.facts} filter={filter} onFilter={setFilter} />}
    </div>
  )
}
