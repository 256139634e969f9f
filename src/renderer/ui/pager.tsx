import { ChevronLeft, ChevronRight, ChevronsLeft, ChevronsRight } from 'lucide-react'
import { type ReactElement, useEffect } from 'react'
import { formatCount } from '../../shared/reports/words'
import { IconButton } from './button'

interface Props {
  offset: number
  size: number
  total: number
  onChange(offset: number): void
}

/** The foot of a table that is shown a page at a time. It is absent where one page holds all. */
export function Pager({ offset, size, total, onChange }: Props): ReactElement | null {
  const last = Math.max(0, Math.ceil(total / size) - 1) * size
  useEffect(() => {
    if (offset > last) onChange(last)
  }, [offset, last, onChange])
  if (last === 0) return null
  const to = (target: number, isDisabled: boolean) => ({ isDisabled, onPress: () => onChange(target) })
  return (
    <div className="card-foot">
      <span className="muted grow">
        {formatCount(offset + 1)}–{formatCount(Math.min(total, offset + size))} of {formatCount(total)}
      </span>
      <IconButton label="First page" icon={ChevronsLeft} {...to(0, offset === 0)} />
      <IconButton label="Previous page" icon={ChevronLeft} {...to(offset - size, offset === 0)} />
      <IconButton label="Next page" icon={ChevronRight} {...to(offset + size, offset >= last)} />
      <IconButton label="Last page" icon={ChevronsRight} {...to(last, offset >= last)} />
    </div>
  )
}
