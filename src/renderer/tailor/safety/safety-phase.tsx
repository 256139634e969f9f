import { AccessCard } from './access-card'
import './safety-phase.css'
import { ShieldQuestionMark } from 'lucide-react'
import { type ReactElement, useState } from 'react'
import { familyOf } from '../../../shared/families'
import { placeOf } from '../../../shared/tailoring/safety/describe'
import { code, inWords } from '../../../shared/tailoring/words'
import { EmptyState } from '../../ui/feedback'
import { Scroller } from '../../ui/layout'
import { Prose } from '../../ui/prose'
import { Intro } from '../intro'
import type { Subject } from '../subject'
import { AcfView } from './acf-view'
import { DefinitionCard } from './definition-card'

/** No definition has this name. */
const ACCESS = 'access'

export function SafetyPhase(subject: Subject): ReactElement {
  const { definitions, accesses, outside } = subject.outline.tailoring
  const [chosen, setChosen] = useState<string>()
  const definition = definitions.find(({ name }) => name === chosen)
  const unread = inWords(
    outside.map((each) => code(placeOf(each))),
    8,
  )
  return (
    <div className="safety-phase">
      <Scroller label="Access control function">
        <div className="tailor-column">
          <AcfView outline={subject.outline} marked={definition && placeOf(definition)} />
        </div>
      </Scroller>
      <Scroller label="Safety definitions">
        <div className="tailor-column">
          <Intro title="Which change would worry you?">
            Each thing that access depends on and that can change gives one safety definition. Pick one, say what it is
            about, and Leakpath writes the formula.
          </Intro>
          {definitions.length === 0 && (
            <div className="card">
              <EmptyState icon={ShieldQuestionMark} title="Nothing that decides access can change">
                A definition needs a command whose condition reads something, and a command that changes it. Add them in
                phase 1, or write a leak of your own in the editor.
              </EmptyState>
            </div>
          )}
          <ul className="stack-tight">
            {accesses.length > 0 && familyOf(subject.revision.kind).hasStartState && (
              <AccessCard
                subject={subject}
                isOpen={chosen === ACCESS}
                onToggle={() => setChosen(chosen === ACCESS ? undefined : ACCESS)}
              />
            )}
            {definitions.map((each) => (
              <DefinitionCard
                key={each.name}
                subject={subject}
                definition={each}
                isOpen={each === definition}
                onToggle={() => setChosen(each === definition ? undefined : each.name)}
              />
            ))}
          </ul>
          {outside.length > 0 && (
            <p className="muted">
              <Prose
                text={`Access does not depend on ${unread}, so no definition is about ${outside.length > 1 ? 'them' : 'it'}.`}
              />
            </p>
          )}
        </div>
      </Scroller>
    </div>
  )
}
