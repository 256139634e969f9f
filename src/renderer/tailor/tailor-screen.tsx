import './tailor.css'
import { ListChecks } from 'lucide-react'
import type { ReactElement, ReactNode } from 'react'
import { Link, useLocation } from 'wouter'
import type { Project, Revision } from '../../shared/api/records'
import { plural } from '../../shared/reports/words'
import { useFixed } from '../api/hooks'
import { NeedsModel } from '../model/needs-model'
import { useStartModel } from '../model/use-model-actions'
import { EditControls, SaveStatus } from '../model/working-copy/edit-controls'
import { useWorkingCopy } from '../model/working-copy/use-working-copy'
import { Button } from '../ui/button'
import { EmptyState, ErrorNotice, Loaded, Waiting } from '../ui/feedback'
import { Screen } from '../ui/layout'
import { HeuristicPhase } from './heuristic/heuristic-phase'
import { ModelPhase } from './model/model-phase'
import { phaseRoute } from './phases'
import { SafetyPhase } from './safety/safety-phase'
import type { Subject } from './subject'

const PHASES = [
  { id: 'model', title: 'Model', question: 'What is it made of?', component: ModelPhase },
  { id: 'safety', title: 'Safety', question: 'What would count as a leak?', component: SafetyPhase },
  { id: 'heuristic', title: 'Heuristic', question: 'How is it searched for?', component: HeuristicPhase },
] as const

function Stepper(subject: Subject): ReactElement {
  const { projectId } = subject.revision
  const [location] = useLocation()
  const current = PHASES.find(({ id }) => location === phaseRoute(projectId, id)) ?? PHASES[0]
  return (
    <>
      <nav className="stepper" aria-label="Phases">
        {PHASES.map(({ id, title, question }, index) => (
          <Link key={id} href={phaseRoute(projectId, id)} aria-current={id === current.id ? 'step' : undefined}>
            <span className="stepper-number">{index + 1}</span>
            <b>{title}</b>
            <span className="muted truncate">{question}</span>
          </Link>
        ))}
      </nav>
      <current.component {...subject} />
    </>
  )
}

function Imported({ revision }: { revision: Revision }): ReactElement {
  return (
    <Loaded query={useFixed('tailoring.outline', { revisionId: revision.id })} waiting="Opening the policy…">
      {(outline) => <Stepper outline={outline} revision={revision} />}
    </Loaded>
  )
}

function Beginning({ project }: { project: Project }): ReactElement {
  const start = useStartModel(project)
  return (
    <EmptyState icon={ListChecks} title="From a model to a safety question, in three phases">
      Describe who and what there is, and what can happen. Leakpath then works out what could count as a leak, and you
      pick one to search for.
      <Button variant="primary" isPending={start.isPending} onPress={() => start.mutate({})}>
        Begin a model
      </Button>
      <ErrorNotice error={start.error} />
    </EmptyState>
  )
}

export function TailorScreen({ project }: { project: Project }): ReactElement {
  const { id, revision } = project
  const { copy, pending } = useWorkingCopy(project)
  const content = (): ReactNode => {
    if (!revision) return <Beginning project={project} />
    if (pending) return <Loaded query={pending}>{() => null}</Loaded>
    if (!copy) return <Imported revision={revision} />
    if (!copy.checked) return <Waiting>Checking the model…</Waiting>
    const { outline, problems } = copy.checked
    if (outline) return <Stepper outline={outline} revision={copy.autosave.revision ?? revision} copy={copy} />
    return (
      <NeedsModel
        projectId={id}
        title={`The model has ${plural(problems.length, 'error')}`}
        advice="Tailoring needs a model that can be read. The editor shows where the errors are."
      />
    )
  }
  return (
    <Screen
      title="Tailor"
      subtitle={copy && <SaveStatus copy={copy} />}
      actions={copy && <EditControls copy={copy} />}
      fill
    >
      {content()}
    </Screen>
  )
}
