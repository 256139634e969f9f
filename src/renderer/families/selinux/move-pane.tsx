import { keepPreviousData } from '@tanstack/react-query'
import { CircleSlash } from 'lucide-react'
import { type ReactElement, useMemo, useRef, useState } from 'react'
import type { Move } from '../../../shared/api/channels/stepping'
import { typeIn } from '../../../shared/families/selinux/context'
import type { Input } from '../../../shared/model/model'
import { plural } from '../../../shared/reports/words'
import { useFixed } from '../../api/hooks'
import { OfferButton } from '../../stepping/offer-button'
import { Button } from '../../ui/button'
import { Capped } from '../../ui/capped'
import { Badge, EmptyState, Loaded } from '../../ui/feedback'
import { Scroller } from '../../ui/layout'
import { Picker } from '../../ui/picker'
import type { MovePaneProps } from '../view'

function MoveText({ from, move: { type, via, how, changes, isLeak } }: { from: string; move: Move }): ReactElement {
  return (
    <span className="grow">
      <code>
        <span className="muted">{from} →</span> <b>{type}</b>
      </code>{' '}
      {isLeak && <Badge tone="unsafe">Target</Badge>}
      <span className="offer-changes mono muted">
        {[how ?? (via ? `via ${via}` : 'with setcon'), ...changes].join(' · ')}
      </span>
    </span>
  )
}

/** What an SELinux process can become next: a row for each type, or for each way to the type that is picked. */
export function MovePane({ position, witness, onTake }: MovePaneProps): ReactElement {
  const [process, setProcess] = useState(witness[0]?.args.p)
  const [type, setType] = useState<string>()
  const list = useRef<HTMLElement>(null)
  const query = useFixed('stepping.moves', { ...position, process, type }, { placeholderData: keepPreviousData })
  const { data, isPlaceholderData: isStale } = query
  const types = useFixed('selinux.names', { revisionId: position.revisionId }).data?.types
  const names = useMemo(
    () => [
      ...new Set([
        ...(data?.moves.flatMap((move) => (move.how ? [] : move.type)) ?? []),
        ...(types?.map(({ name }) => name) ?? []),
      ]),
    ],
    [data, types],
  )
  const show = (next: string | undefined): void => {
    setType(next)
    list.current?.scrollTo(0, 0)
  }
  const take = (input: Input): void => {
    show(undefined)
    onTake(input)
  }
  const showWays = (move: Move): void => {
    list.current?.focus()
    show(move.type)
  }
  return (
    <section className="stepping-pane" aria-label="Next step">
      <header className="stepping-bar">
        <h2>Next step from</h2>
        <code className="truncate">{data?.context}</code>
      </header>
      <div className="move-filters">
        {data && data.processes.length > 1 && position.inputs.length === 0 && (
          <Picker
            label="Start as"
            placeholder="a process"
            names={data.processes}
            value={process ?? data.process}
            onChange={setProcess}
          />
        )}
        <Picker label="To type" placeholder="any" isClearable names={names} value={type} onChange={show} />
      </div>
      <Scroller ref={list} label="Possible steps">
        <Loaded query={query}>
          {({ context, moves, more }) => (
            <>
              <Capped key={`${context} ${type}`} items={moves}>
                {(shown) => (
                  <ul aria-busy={isStale}>
                    {shown.map((move) => (
                      <li key={JSON.stringify(move.input)} className="move">
                        <OfferButton isStale={isStale} onTake={() => take(move.input)}>
                          <MoveText from={move.from ?? typeIn(context)} move={move} />
                        </OfferButton>
                        {move.others > 0 && (
                          <Button
                            variant="quiet"
                            aria-label={`${plural(move.others + 1, 'way')} to ${move.type}`}
                            onPress={() => showWays(move)}
                          >
                            {plural(move.others + 1, 'way')}
                          </Button>
                        )}
                      </li>
                    ))}
                  </ul>
                )}
              </Capped>
              <div role="status">
                {more && <p className="stepping-note muted">There are more. Pick a type to see the steps to it.</p>}
                {moves.length === 0 && !more && !isStale && (
                  <EmptyState icon={CircleSlash} title={`No step ${type ? `to ${type}` : 'from here'} was found`}>
                    {type
                      ? 'A path of several steps may still lead there: ask it under Questions.'
                      : 'Undo a step, or start elsewhere.'}
                  </EmptyState>
                )}
              </div>
            </>
          )}
        </Loaded>
      </Scroller>
    </section>
  )
}
