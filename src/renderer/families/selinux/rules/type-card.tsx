import type { ReactElement } from 'react'
import { useFixed } from '../../../api/hooks'
import { Badge, Loaded } from '../../../ui/feedback'
import { Facts } from '../../../ui/layout'
import { NameLinks } from '../../../ui/name-links'

interface Props {
  revisionId: number
  side: string
  name: string
  onPick(name: string): void
}

/** What the policy declares about a type or an attribute that is searched for. */
export function TypeCard({ revisionId, side, name: asked, onPick }: Props): ReactElement {
  return (
    <Loaded query={useFixed('selinux.type', { revisionId, name: asked })}>
      {({ name, isAttribute, aliases, related, roles, permissive, boundedBy = '' }) => {
        const facts = Object.entries({ Aliases: aliases.join(', '), Roles: roles.join(', '), 'Bounded by': boundedBy })
        return (
          <div className="type-card stack-tight">
            <div>
              <p className="eyebrow">
                {side} {isAttribute ? 'attribute' : 'type'}
              </p>
              <h2 className="mono">
                {name} {permissive && <Badge tone="unknown">Permissive</Badge>}
              </h2>
            </div>
            <Facts
              facts={facts.filter(([, text]) => text).map(([key, text]) => [key, <code key={key}>{text}</code>])}
            />
            <NameLinks key={name} title={isAttribute ? 'Types' : 'Attributes'} names={related} onPick={onPick} />
          </div>
        )
      }}
    </Loaded>
  )
}
