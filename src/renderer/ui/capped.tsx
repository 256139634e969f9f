import { type ReactElement, type ReactNode, useState } from 'react'
import { formatCount } from '../../shared/reports/words'
import { Button } from './button'

const PAGE = 200

interface Props<Item> {
  items: readonly Item[]
  /** How many are shown at first. */
  first?: number
  children(shown: readonly Item[]): ReactNode
}

/** The start of a long list, and a button for more of it. */
export function Capped<Item>({ items, first = PAGE, children }: Props<Item>): ReactElement {
  const [count, setCount] = useState(first)
  const rest = items.length - count
  return (
    <>
      {children(items.slice(0, count))}
      {rest > 0 && (
        <div className="show-more">
          <Button variant="quiet" onPress={() => setCount(count + PAGE)}>
            Show {rest > PAGE ? `${PAGE} more of ${formatCount(rest)}` : `${rest} more`}
          </Button>
        </div>
      )}
    </>
  )
}
