import './rules.css'
import type { ReactElement } from 'react'
import type { Revision } from '../../../../shared/api/records'
import type { RuleQuery, SelinuxNames } from '../../../../shared/families/selinux/queries'
import { useFixed } from '../../../api/hooks'
import { Loaded } from '../../../ui/feedback'
import { Screen, Scroller } from '../../../ui/layout'
import { FilterFields } from './filter-fields'
import { ruleFilters } from './rule-filter'
import { RuleList } from './rule-list'
import { TypeCard } from './type-card'

const SIDES = [
  ['source', 'Source'],
  ['target', 'Target'],
] as const

function RuleSearch({ revision, names }: { revision: Revision; names: SelinuxNames }): ReactElement {
  const query = ruleFilters.useValue(revision.projectId)
  const change = (next: RuleQuery) => ruleFilters.set(revision.projectId, next)
  const cards = SIDES.flatMap(([key, side]) => {
    const name = query[key]
    if (!name || names.roles.includes(name)) return []
    const pick = (other: string) => change({ ...query, [key]: other, offset: 0 })
    return <TypeCard key={key} revisionId={revision.id} side={side} name={name} onPick={pick} />
  })
  return (
    <>
      <FilterFields names={names} query={query} onChange={change} />
      <div className="rule-panes">
        <RuleList revisionId={revision.id} query={query} onChange={change} />
        {cards.length > 0 && <Scroller label="Declarations">{cards}</Scroller>}
      </div>
    </>
  )
}

export function RulesScreen({ revision }: { revision: Revision }): ReactElement {
  return (
    <Screen title="Rules" subtitle="Conditional rules are judged by the stored booleans" fill>
      <Loaded query={useFixed('selinux.names', { revisionId: revision.id })} waiting="Opening the policy…">
        {(names) => <RuleSearch revision={revision} names={names} />}
      </Loaded>
    </Screen>
  )
}
