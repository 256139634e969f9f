import './routes.css'
import { LoaderCircle, Maximize2, Minimize2, ZoomIn, ZoomOut } from 'lucide-react'
import { type ReactElement, type ReactNode, useMemo, useState } from 'react'
import type { CheckResult } from '../../../shared/api/question'
import type { Routes } from '../../../shared/api/route-graph'
import { isDrawable, type SceneBox, sceneOf } from '../../../shared/graph/route-scene'
import { drawRoutes } from '../../../shared/reports/routes-svg'
import { verdictHeadline } from '../../../shared/reports/verdict-headline'
import { SaveGraph } from '../../graph/save-graph'
import { IconButton } from '../../ui/button'
import { ErrorNotice, Waiting } from '../../ui/feedback'
import { Select } from '../../ui/fields'
import type { WhatIf } from '../repair/use-what-if'
import { RoutesCanvas } from './routes-canvas'
import { StepCard } from './step-card'
import { useRoutes } from './use-routes'

const ZOOM_STEP = 1.25
const SLACKS = [
  { value: 'witness', label: 'Witness only' },
  { value: '0', label: 'Shortest' },
  { value: '1', label: 'Up to 1 longer' },
  { value: '2', label: 'Up to 2 longer' },
  { value: '4', label: 'Up to 4 longer' },
]

export interface Slack {
  /** With none, only the witness is drawn. */
  value: number | undefined
  set(value: number | undefined): void
}

interface Props {
  runId: number
  result: CheckResult
  whatIf: WhatIf
  slack: Slack
  /** The selected step of the witness. */
  step: number
  onSelectStep(index: number): void
  heading: ReactNode
}

/** What the chosen changes would make of the answer. */
function Supposition({ routes: { verdict, steps }, whatIf }: { routes: Routes; whatIf: WhatIf }): ReactElement {
  const { word, condition, tone } = verdictHeadline({ verdict, question: whatIf.question, summary: '' })
  return (
    <>
      <b data-tone={steps.some(({ isBypass }) => isBypass) ? 'unknown' : tone}>{word}</b>
      {condition && ` ${condition}`}.{' '}
    </>
  )
}

export function RoutesView({ runId, result, whatIf, slack, step, onSelectStep, heading }: Props): ReactElement {
  const isSupposed = whatIf.changes.length > 0
  const { routes, isSearching, error } = useRoutes(runId, result, slack.value, isSupposed ? whatIf.question : undefined)
  const scene = useMemo(() => (isDrawable(routes) ? sceneOf(routes) : undefined), [routes])
  const [isWide, setWide] = useState(false)
  const [zoom, setZoom] = useState(1)
  const [chosen, setChosen] = useState<{ title: string; step: number }>()
  const inspected =
    chosen?.step === step ? scene?.boxes.find(({ title, steps }) => steps && title === chosen.title) : undefined
  // Under other cuts, the numbers are those of another witness than the one in the list.
  const ownSteps = ({ steps }: SceneBox): number[] =>
    isSupposed ? [] : (steps?.flatMap(({ witnessSteps }) => witnessSteps) ?? [])
  const choose = (box: SceneBox): void => {
    const next = ownSteps(box).find((each) => each > step) ?? ownSteps(box)[0]
    setChosen({ title: box.title, step: next ?? step })
    if (next !== undefined) onSelectStep(next)
  }
  return (
    <section className="graph routes" aria-label="Routes" data-wide={isWide || undefined}>
      <header className="graph-bar">
        {heading}
        {(routes ?? result).verdict === 'unsafe' && (
          <Select
            label="Routes to draw"
            hideLabel
            choices={SLACKS}
            value={String(slack.value ?? 'witness')}
            onChange={(value) => slack.set(value === 'witness' ? undefined : Number(value))}
          />
        )}
        <span className="routes-zoom">
          <IconButton
            label="Zoom out"
            icon={ZoomOut}
            isDisabled={zoom < 0.3}
            onPress={() => setZoom(zoom / ZOOM_STEP)}
          />
          <IconButton label="Zoom in" icon={ZoomIn} isDisabled={zoom > 3} onPress={() => setZoom(zoom * ZOOM_STEP)} />
        </span>
        <IconButton
          label={isWide ? 'Show the text again' : 'Widen the picture'}
          icon={isWide ? Minimize2 : Maximize2}
          onPress={() => setWide(!isWide)}
        />
        {scene && <SaveGraph draw={() => drawRoutes(scene)} />}
      </header>
      {routes && (
        <p className="graph-note small" role="status" aria-label="About the routes">
          {isSupposed && <Supposition {...{ routes, whatIf }} />}
          {isSearching ? (
            <>
              <LoaderCircle className="spin" /> Looking for other routes…
            </>
          ) : (
            (scene?.caption ?? routes.summary)
          )}
        </p>
      )}
      {error && (
        <div className="load-error">
          <ErrorNotice error={error} />
        </div>
      )}
      {!routes && !error && <Waiting>Looking for routes…</Waiting>}
      {scene && (
        <RoutesCanvas
          {...{ scene, zoom }}
          current={inspected ?? scene.boxes.find((box) => ownSteps(box).includes(step))}
          onChoose={choose}
        />
      )}
      {inspected?.steps && (
        <StepCard steps={inspected.steps} onSwitchOff={whatIf.turnOn} onClose={() => setChosen(undefined)} />
      )}
    </section>
  )
}
