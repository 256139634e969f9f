import type { ReactElement } from 'react'
import { onOff } from '../../../shared/api/on-off'
import type { Change, WitnessStep } from '../../../shared/api/result'
import { formatChange, TAKES } from '../../../shared/reports/steps'
import { Badge } from '../../ui/feedback'
import { Facts } from '../../ui/layout'
import { RuleText } from '../../ui/rule-text'

const CHANGES_WHEN_CLOSED = 2
const MARKS = {
  add: { sign: '+', tone: 'safe' },
  create: { sign: '+', tone: 'safe' },
  set: { sign: '~', tone: 'accent' },
  remove: { sign: '−', tone: 'unsafe' },
  unset: { sign: '−', tone: 'unsafe' },
  destroy: { sign: '−', tone: 'unsafe' },
} as const

function Changes({ changes, limit }: { changes: readonly Change[]; limit: number }): ReactElement {
  return (
    <ul className="step-changes">
      {changes.slice(0, limit).map((change) => (
        <li key={formatChange(change)} data-tone={MARKS[change.op].tone} data-sign={MARKS[change.op].sign}>
          <code>{formatChange(change)}</code>
        </li>
      ))}
      {changes.length > limit && <li className="muted small">and {changes.length - limit} more</li>}
    </ul>
  )
}

export function Call({ step: { command, args } }: { step: Pick<WitnessStep, 'command' | 'args'> }): ReactElement {
  return (
    <code>
      <b>{command}</b>(
      {Object.entries(args).map(([name, value], index) => (
        <span key={name}>
          <span className="muted">
            {index > 0 && ', '}
            {name}:&nbsp;
          </span>
          {value}
        </span>
      ))}
      )
    </code>
  )
}

export function Reasons({ because }: { because: readonly string[] }): ReactElement {
  return (
    <div className="step-reasons">
      <p className="eyebrow">Allowed by</p>
      <ul>
        {[...new Set(because)].map((reason) => (
          <li key={reason}>
            <RuleText text={reason} />
          </li>
        ))}
      </ul>
    </div>
  )
}

/** What a step does and, when open, what allows it. */
export function StepView({ step, isOpen }: { step: WitnessStep; isOpen: boolean }): ReactElement {
  const { summary, transition, changes, because, takes, booleans = {} } = step
  const settings = Object.entries(booleans).map(([name, value]) => `${name} = ${onOff(value)}`)
  // Bare types are all in the summary already; whole contexts are not.
  const contexts = Object.entries({ ...transition, booleans: settings.join(', ') }).filter(
    ([, value]) => value && !summary?.includes(value),
  )
  return (
    <div className="step-body">
      <p className="step-title">{summary ?? <Call step={step} />}</p>
      {takes && takes !== 'nothing' && (
        <p>
          <Badge tone="unknown">Takes {TAKES[takes]}</Badge>
        </p>
      )}
      {!transition && <Changes changes={changes} limit={isOpen ? changes.length : CHANGES_WHEN_CLOSED} />}
      {isOpen && contexts.length > 0 && (
        <Facts facts={contexts.map(([name, value]) => [name, <code key={name}>{value}</code>])} />
      )}
      {isOpen && because.length > 0 && <Reasons because={because} />}
    </div>
  )
}
