import { leftText } from '../../../shared/reports/gap-words'
import './repair.css'
import { TriangleAlert } from 'lucide-react'
import type { ReactElement, ReactNode } from 'react'
import { cutAction, cutKey, type Fix } from '../../../shared/api/repair'
import { lostText } from '../../../shared/audit/fix-words'
import { plural } from '../../../shared/reports/words'
import { Badge } from '../../ui/feedback'
import { RuleText } from '../../ui/rule-text'

interface Props {
  fix: Fix
  title: string
  badge: ReactNode
  /** What it does to the whole audit, in sentences. */
  effects?: readonly string[]
  /** What can be done with it. */
  children: ReactNode
}

function Caution({ text }: { text: string | undefined }): ReactElement | null {
  if (!text) return null
  return (
    <p className="breadth small">
      <TriangleAlert />
      {text}
    </p>
  )
}

export function FixCard({ fix, title, badge, effects = [], children }: Props): ReactElement {
  const { cuts, loss, lostPermissions, bypass } = fix
  const left = leftText(fix) || undefined
  const lost = lostPermissions?.count ? lostText(lostPermissions) : undefined
  return (
    <section className="fix" aria-label={title}>
      <header className="row">
        <h3>{title}</h3>
        <span className="muted grow">{plural(cuts.length, 'cut')}</span>
        {badge}
      </header>
      <ul>
        {effects.length > 0 && (
          <li>
            {effects.map((text) => (
              <p key={text}>{text}</p>
            ))}
          </li>
        )}
        {cuts.map((cut) => (
          <li key={cutKey(cut)}>
            <p className="row">
              <span className="eyebrow">{cutAction(cut)}</span>
              {cut.isNew && <Badge tone="accent">New in this revision</Badge>}
            </p>
            <RuleText text={cut.name} />
            <Caution text={cut.breadth} />
          </li>
        ))}
        {(loss ?? bypass ?? lost ?? left) && (
          <li>
            <Caution text={left} />
            <Caution text={bypass} />
            <Caution text={lost} />
            <Caution text={loss} />
          </li>
        )}
      </ul>
      <footer className="stack-tight">{children}</footer>
    </section>
  )
}
