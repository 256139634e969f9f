import { type ReactElement, useState } from 'react'
import type { Comparison, RuleChange, RuleChanges } from '../../shared/api/comparison'
import { formatCount } from '../../shared/reports/words'
import { Capped } from '../ui/capped'
import { TextField } from '../ui/fields'
import { RuleText } from '../ui/rule-text'
import { wordMatcher } from '../ui/search-names'

const MARKS = { added: { sign: '+', tone: 'unsafe' }, removed: { sign: '−', tone: 'safe' } }

interface ListProps {
  label: string
  changes: readonly Omit<RuleChange, 'explains'>[]
  first?: number
}

/** An added rule has the colour of a leak, as gained edges do. A model's line has none: adding one may as well close. */
export function ChangeList({ label, changes, first }: ListProps): ReactElement {
  return (
    <Capped items={[...changes.entries()]} first={first}>
      {(shown) => (
        <ul className="changes" aria-label={label}>
          {shown.map(([at, { op, text, place }]) => (
            <li key={at} data-tone={place ? 'neutral' : MARKS[op].tone}>
              <span role="img" aria-label={op}>
                {MARKS[op].sign}
              </span>
              <div className="grow">
                <RuleText text={text} />
                {place && <p className="muted small">{place}</p>}
              </div>
            </li>
          ))}
        </ul>
      )}
    </Capped>
  )
}

export function AllChanges({ changes: { added, removed, listed } }: { changes: RuleChanges }): ReactElement {
  const [filter, setFilter] = useState('')
  if (added + removed === 0) return <p className="muted">No rule differs.</p>
  const hasWords = wordMatcher(filter)
  const found = listed.filter(({ text, place }) => hasWords(`${text} ${place ?? ''}`))
  return (
    <div className="stack-tight">
      <TextField label="Filter the changes" hideLabel placeholder="Filter" mono value={filter} onChange={setFilter} />
      {listed.length < added + removed && (
        <p className="muted small">
          Only {formatCount(listed.length)} of {formatCount(added + removed)} are listed and searched here.{' '}
          <code>leakpath diff --max-rules</code> lists more.
        </p>
      )}
      {found.length > 0 ? (
        <ChangeList key={filter} label="All changes" changes={found} />
      ) : (
        <p className="muted">None has these words.</p>
      )}
    </div>
  )
}

export function ReachChanges({ comparison: { transitions, types } }: { comparison: Comparison }): ReactElement {
  const edges = (op: RuleChange['op'], some: readonly { from: string; to: string }[] = []) =>
    some.map(({ from, to }) => ({ op, text: `${from} → ${to}` }))
  const names = (op: RuleChange['op'], some: readonly string[] = []) => some.map((text) => ({ op, text }))
  const lists = Object.entries({
    'Types gained': names('added', types?.gained),
    'Types lost': names('removed', types?.lost),
    'Transitions gained': edges('added', transitions?.gained),
    'Transitions lost': edges('removed', transitions?.lost),
  }).filter(([, changes]) => changes.length > 0)
  if (lists.length === 0) return <p className="muted">No transition is known to be gained or lost.</p>
  return (
    <>
      {lists.map(([title, changes]) => (
        <section key={title} className="stack-tight">
          <h2>
            {title} <span className="muted">{formatCount(changes.length)}</span>
          </h2>
          <ChangeList label={title} changes={changes} first={8} />
        </section>
      ))}
    </>
  )
}
