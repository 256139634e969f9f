import { useVirtualizer } from '@tanstack/react-virtual'
import { Footprints, Gem } from 'lucide-react'
import { type KeyboardEvent, type ReactElement, useEffect, useId, useMemo, useRef } from 'react'
import { VisuallyHidden } from 'react-aria-components'
import type { ReachTree } from '../../shared/graph/reach-tree'
import { formatCount } from '../../shared/reports/words'
import { KEY_MOVES } from '../ui/key-moves'
import { searchNames } from '../ui/search-names'
import { SearchBox } from '../ui/text-inputs'
import type { TypeActions } from './type-actions'

const ROW_HEIGHT = 28

interface Props {
  tree: ReachTree
  /** Why a type is of high value. */
  valued: ReadonlyMap<string, string>
  search: string
  onSearch(text: string): void
  selected: number | undefined
  actions: TypeActions
}

/** Every reached type, nearest first. It is also the keyboard's way round the graph. */
export function TypeList({ tree, valued, search, onSearch, selected, actions }: Props): ReactElement {
  const id = useId()
  const matches = useMemo(
    () => searchNames([...tree.types.keys()], search, (type) => tree.at(type).name),
    [tree, search],
  )
  const scroller = useRef<HTMLDivElement>(null)
  const list = useVirtualizer({
    count: matches.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 10,
  })
  const position = selected === undefined ? -1 : matches.indexOf(selected)
  // biome-ignore lint/correctness/useExhaustiveDependencies: a new search starts at the top
  useEffect(() => list.scrollToIndex(Math.max(0, position)), [list, position, matches])

  const moveBy = (distance: number): void => {
    const type = matches[Math.max(0, Math.min(matches.length - 1, position + distance))]
    if (type !== undefined) actions.select(type)
  }
  const onKeyDown = (event: KeyboardEvent): void => {
    const distance = KEY_MOVES.get(event.key)
    const action = new Map([
      ['Enter', actions.showWitness],
      ['ArrowRight', actions.expand],
      ['ArrowLeft', actions.collapse],
    ]).get(event.key)
    if (distance !== undefined) moveBy(distance)
    else if (action && selected !== undefined) action(selected)
    else return
    event.preventDefault()
  }
  const enterList = (event: KeyboardEvent): void => {
    if ((event.key !== 'Enter' && event.key !== 'ArrowDown') || matches.length === 0) return
    event.preventDefault()
    moveBy(Number.NEGATIVE_INFINITY)
    scroller.current?.focus()
  }
  const shown = list.getVirtualItems()
  return (
    <div className="type-list">
      <div className="type-search">
        <SearchBox label="Search the types" value={search} onChange={onSearch} onKeyDown={enterList} />
      </div>
      <p className="type-list-head eyebrow">
        <span className="grow" aria-live="polite">
          {search.trim() ? `${formatCount(matches.length)} found` : 'Type'}
        </span>
        Steps
      </p>
      {matches.length === 0 && <p className="empty-state">No listed type has this in its name.</p>}
      <div
        ref={scroller}
        hidden={matches.length === 0}
        className="scroller step-list"
        role="listbox"
        aria-label="Reached types"
        aria-activedescendant={shown.some(({ index }) => index === position) ? `${id}-${position}` : undefined}
        tabIndex={0}
        onKeyDown={onKeyDown}
        onFocus={({ target }) => position < 0 && target.matches(':focus-visible') && moveBy(0)}
      >
        <div style={{ height: list.getTotalSize(), paddingTop: shown[0]?.start }}>
          {shown.map(({ index }) => {
            const type = matches[index] as number
            const { name, steps } = tree.at(type)
            return (
              // biome-ignore lint/a11y/useFocusableInteractive: focus stays on the list, which names its active option
              // biome-ignore lint/a11y/useKeyWithClickEvents: the list handles the keys
              <div
                key={type}
                id={`${id}-${index}`}
                className="type-row"
                role="option"
                aria-selected={type === selected}
                aria-posinset={index + 1}
                aria-setsize={matches.length}
                style={{ height: ROW_HEIGHT }}
                onClick={({ target }) => {
                  actions.select(type)
                  if ((target as Element).closest('.type-witness')) actions.showWitness(type)
                }}
              >
                <code className="truncate grow" title={name}>
                  {name}
                </code>
                {valued.has(name) && (
                  <span className="row" role="img" aria-label="High-value" title={`High-value: ${valued.get(name)}`}>
                    <Gem color="var(--unknown)" />
                  </span>
                )}
                {steps > 0 && (
                  <span className="type-witness" aria-hidden title="Show the witness (Enter)">
                    <Footprints />
                  </span>
                )}
                <span className="muted small">
                  {steps}
                  <VisuallyHidden elementType="span"> {steps === 1 ? 'step' : 'steps'}</VisuallyHidden>
                </span>
              </div>
            )
          })}
        </div>
      </div>
    </div>
  )
}
