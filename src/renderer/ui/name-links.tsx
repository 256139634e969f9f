import './name-links.css'
import { type ReactElement, useState } from 'react'
import { formatCount } from '../../shared/reports/words'

const AT_FIRST = 8
const EACH_TIME = 200

interface Props {
  title: string
  names: readonly string[]
  onPick(name: string): void
}

/** Names that lead somewhere. A long list shows its start, and more on demand. */
export function NameLinks({ title, names, onPick }: Props): ReactElement | null {
  const [limit, setLimit] = useState(AT_FIRST)
  if (names.length === 0) return null
  return (
    <div className="name-links">
      <p className="eyebrow">
        {title} · {formatCount(names.length)}
      </p>
      {names.slice(0, limit).map((name) => (
        <button key={name} type="button" className="mono" onClick={() => onPick(name)}>
          {name}
        </button>
      ))}
      {names.length > limit && (
        <button type="button" className="muted small" onClick={() => setLimit(limit + EACH_TIME)}>
          {formatCount(names.length - limit)} more…
        </button>
      )}
    </div>
  )
}
