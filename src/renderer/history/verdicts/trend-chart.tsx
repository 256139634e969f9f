import type { ReactElement } from 'react'
import { CartesianGrid, Line, LineChart, Tooltip, XAxis, YAxis } from 'recharts'
import { navigate } from 'wouter/use-hash-location'
import type { Answer as Bare, Topic } from '../../../shared/api/history'
import { routes } from '../../../shared/api/routes'
import { OUTCOMES, outcomeOf, VerdictBadge } from '../../ui/verdict'

export interface Measure {
  field: 'reachableTypes' | 'witnessLength' | 'milliseconds'
  title: string
  format(value: number): string
  /** Why there may be nothing to draw. */
  absent: string
}

type Answer = Bare & Pick<Topic, 'question'>

/** Past this, only flips get a dot. */
const MOST_DOTS = 40
const AXIS = { tickLine: false, stroke: 'var(--border-strong)', tick: { fill: 'var(--text-muted)', fontSize: 11.5 } }

function Readout({ measure, answer }: { measure: Measure; answer: Answer }): ReactElement {
  const value = answer[measure.field]
  return (
    <div className="popover trend-readout row">
      <span className="muted">Revision {answer.revisionNumber}</span>
      {value !== null && <strong>{measure.format(value)}</strong>}
      <VerdictBadge outcome={outcomeOf(answer)} />
    </div>
  )
}

function Dot({ cx, cy, answer }: { cx?: number; cy?: number; answer: Answer }): ReactElement | null {
  if (!Number.isFinite(cx) || !Number.isFinite(cy)) return null
  const outcome = outcomeOf(answer)
  const look = { className: 'trend-dot', 'data-tone': OUTCOMES[outcome].tone, transform: `translate(${cx} ${cy})` }
  // A shape as well as a colour.
  return outcome === 'unsafe' ? <path d="M0 -6L6 4.5H-6Z" {...look} /> : <circle r={4} {...look} />
}

interface Props {
  projectId: number
  measure: Measure
  answers: readonly Answer[]
}

function Plot({ projectId, measure, answers }: Props): ReactElement {
  const { field, title, format } = measure
  const open = (index: unknown) => {
    const answer = index === null ? undefined : answers[Number(index)]
    if (answer) navigate(routes.run(projectId, answer.runId))
  }
  // A value between two gaps has no line to show it.
  const hasDot = (answer: Answer, index: number) =>
    answers.length <= MOST_DOTS ||
    answer.flippedFrom ||
    [answers[index - 1], answers[index + 1]].every((other) => (other?.[field] ?? null) === null)
  return (
    <LineChart
      responsive
      className="trend-plot"
      aria-label={`${title} by revision. The arrow keys read out the values.`}
      data={answers}
      margin={{ top: 8, right: 8, bottom: 0, left: 0 }}
      onClick={({ activeIndex }) => open(activeIndex)}
    >
      <CartesianGrid vertical={false} stroke="var(--border)" />
      <XAxis dataKey="revisionNumber" padding={{ left: 16, right: 16 }} minTickGap={24} height={22} {...AXIS} />
      <YAxis
        width="auto"
        axisLine={false}
        allowDecimals={false}
        tickCount={4}
        tickFormatter={(value: number) => (value === 0 ? '0' : format(value))}
        {...AXIS}
      />
      <Tooltip
        isAnimationActive={false}
        filterNull={false}
        cursor={{ stroke: 'var(--line)' }}
        content={({ active, payload }) => (
          <div role="status">{active && payload[0] && <Readout measure={measure} answer={payload[0].payload} />}</div>
        )}
      />
      <Line
        dataKey={field}
        stroke="var(--accent)"
        strokeWidth={1.5}
        isAnimationActive={false}
        activeDot={false}
        dot={({ cx, cy, payload, index }) =>
          hasDot(payload, index) && <Dot key={index} cx={cx} cy={cy} answer={payload} />
        }
      />
    </LineChart>
  )
}

export function TrendChart(props: Props): ReactElement {
  const { field, title, format, absent } = props.measure
  const last = props.answers.findLast((answer) => answer[field] !== null)
  return (
    <figure className="trend-chart" aria-label={title}>
      <figcaption className="row">
        <h3 className="grow">{title}</h3>
        {last && (
          <span className="muted small">
            {format(last[field] ?? 0)} on revision {last.revisionNumber}
          </span>
        )}
      </figcaption>
      {last ? <Plot {...props} /> : <p className="trend-plot trend-absent muted small">{absent}</p>}
    </figure>
  )
}
