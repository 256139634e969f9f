import { keepPreviousData } from '@tanstack/react-query'
import { type ReactElement, useState } from 'react'
import type { Offer, Position } from '../../shared/api/channels/stepping'
import type { Input } from '../../shared/model/model'
import { formatChange } from '../../shared/reports/steps'
import { useFixed } from '../api/hooks'
import { Call } from '../result/witness/step-view'
import { Callout, Loaded } from '../ui/feedback'
import { Scroller } from '../ui/layout'
import { Picker } from '../ui/picker'
import { OfferButton } from './offer-button'

interface Props {
  position: Position
  commands: string[]
  onTake(input: Input): void
}

type Enabled = Offer['enabled'][number]

function idleLast(a: Enabled, b: Enabled): number {
  return Number(a.changes.length === 0) - Number(b.changes.length === 0)
}

function Refused({
  refused: { input, reason },
  isExample,
}: {
  refused: NonNullable<Offer['refused']>
  isExample: boolean
}): ReactElement {
  return (
    <Callout kind="warning" title={isExample ? 'Refused with any arguments, such as these' : 'Refused'}>
      <p>{input && <Call step={input} />}</p>
      <p className="stepping-reason mono">{reason}</p>
    </Callout>
  )
}

/** What can run now. Narrowed to one command and some of its arguments, it also says why that cannot. */
export function OfferPane({ position, commands, onTake }: Props): ReactElement {
  const [{ command, fixed }, narrow] = useState<{ command?: string; fixed: ReadonlyMap<string, string> }>({
    fixed: new Map(),
  })
  const query = useFixed(
    'stepping.offer',
    { ...position, command, fixed: Object.fromEntries(fixed) },
    { placeholderData: keepPreviousData },
  )
  const fix = (name: string, value: string | undefined): void => {
    const next = new Map(fixed)
    if (value === undefined) next.delete(name)
    else next.set(name, value)
    narrow({ command, fixed: next })
  }
  return (
    <section className="stepping-pane" aria-label="Next step">
      <header className="stepping-bar">
        <h2>What can run now</h2>
      </header>
      <div className="stepping-filters">
        <Picker
          label="Command"
          placeholder="any"
          isClearable
          names={commands}
          value={command}
          onChange={(next) => narrow({ command: next, fixed: new Map() })}
        />
        {query.data?.parameters.map(({ name, members }) => (
          <Picker
            key={name}
            label={name}
            placeholder="any"
            isClearable
            names={members}
            value={fixed.get(name)}
            onChange={(value) => fix(name, value)}
          />
        ))}
      </div>
      <Scroller label="Enabled commands">
        <Loaded query={query}>
          {({ enabled, more, refused, parameters }) => (
            <>
              <ul aria-busy={query.isPlaceholderData}>
                {enabled.toSorted(idleLast).map(({ changes, ...input }) => (
                  <li key={JSON.stringify(input)}>
                    <OfferButton isStale={query.isPlaceholderData} onTake={() => onTake(input)}>
                      <span className="grow">
                        <Call step={input} />
                        <span className="offer-changes mono muted">
                          {changes.map(formatChange).join('; ') || 'changes nothing'}
                        </span>
                      </span>
                    </OfferButton>
                  </li>
                ))}
              </ul>
              <div className="stepping-note" role="status">
                {refused && (
                  <Refused refused={refused} isExample={Boolean(refused.input) && fixed.size < parameters.length} />
                )}
                {more && <p className="muted">There are more. Pick a command or an argument to narrow them down.</p>}
                {enabled.length === 0 && !refused && !more && <p className="muted">Nothing can run in this state.</p>}
              </div>
            </>
          )}
        </Loaded>
      </Scroller>
    </section>
  )
}
