import './heuristic-phase.css'
import { MessageCircleQuestionMark } from 'lucide-react'
import { type ReactElement, useEffect } from 'react'
import { navigate } from 'wouter/use-hash-location'
import type { PolicyInfo } from '../../../shared/api/question'
import type { Revision } from '../../../shared/api/records'
import { familyOf } from '../../../shared/families'
import { useFixed } from '../../api/hooks'
import { AskForm } from '../../questions/ask-form'
import { useAskedQuestion } from '../../questions/use-asked-question'
import { Button } from '../../ui/button'
import { EmptyState, Loaded, Waiting } from '../../ui/feedback'
import { Card, Scroller } from '../../ui/layout'
import { Intro } from '../intro'
import { phaseRoute } from '../phases'
import type { Subject } from '../subject'
import { Preview } from './preview'

function Search({ revision, info }: { revision: Revision; info: PolicyInfo }): ReactElement {
  const question = useAskedQuestion(revision, info)
  return (
    <Scroller label="The search">
      <div className="tailor-column">
        <Intro title="Ready to search">
          The search works back from the leak: which commands could bring it about, and which could enable those? It
          then tries the paths through that graph. All of it is derived from the model, so there is nothing to fill in
          but the budgets.
        </Intro>
        <Card>
          <AskForm revision={revision} info={info} />
        </Card>
        {question && <Preview revisionId={revision.id} question={question} />}
      </div>
    </Scroller>
  )
}

export function HeuristicPhase({ outline, revision, copy }: Subject): ReactElement {
  const isUnsaved = Boolean(copy?.autosave.unsaved)
  useEffect(() => {
    if (isUnsaved) void copy?.autosave.flush()
  }, [copy, isUnsaved])
  const description = useFixed('revisions.describe', { revisionId: revision.id }, { enabled: !isUnsaved })
  if (familyOf(revision.kind).source === 'language' && outline.leaks.length === 0) {
    return (
      <EmptyState icon={MessageCircleQuestionMark} title="There is no leak to search for yet">
        Pick a safety definition first, and Leakpath writes the leak.
        <Button onPress={() => navigate(phaseRoute(revision.projectId, 'safety'))}>Go to phase 2</Button>
      </EmptyState>
    )
  }
  if (isUnsaved) return <Waiting>A run is made on a saved revision. Saving…</Waiting>
  return <Loaded query={description}>{({ info }) => info && <Search revision={revision} info={info} />}</Loaded>
}
