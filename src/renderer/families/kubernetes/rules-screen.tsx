import './kubernetes.css'
import type { ReactElement } from 'react'
import { navigate } from 'wouter/use-hash-location'
import type { Revision } from '../../../shared/api/records'
import { routes } from '../../../shared/api/routes'
import { Checkbox, RadioGroup } from '../../ui/fields'
import { Screen } from '../../ui/layout'
import { createProjectState } from '../../ui/project-state'
import { SuggestField } from '../../ui/suggest-field'
import { SearchBox } from '../../ui/text-inputs'
import { BindingTable, RuleTable } from './tables'
import { useNames } from './use-names'

const TABLES = [
  { value: 'rules', label: 'Rules' },
  { value: 'bindings', label: 'Bindings' },
] as const

const AT_FIRST = {
  table: 'rules' as (typeof TABLES)[number]['value'],
  ...{ subject: '', search: '', withDefaults: false, offset: 0, limit: 50 },
}

const views = createProjectState(AT_FIRST)

export function showRules(projectId: number, subject: string): void {
  views.set(projectId, { ...AT_FIRST, subject })
  navigate(routes.screen(projectId, 'rules'))
}

export function RulesScreen({ revision: { id, projectId, number } }: { revision: Revision }): ReactElement {
  const view = views.useValue(projectId)
  const { table, ...filter } = view
  const change = (changes: Partial<typeof view>): void => views.set(projectId, { ...view, offset: 0, ...changes })
  const Table = table === 'rules' ? RuleTable : BindingTable
  return (
    <Screen title="Rules" subtitle={`Revision ${number}`}>
      <div className="cluster-filter">
        <RadioGroup
          label="Table"
          hideLabel
          look="segments"
          choices={TABLES}
          value={table}
          onChange={(other) => change({ table: other })}
        />
        <SuggestField
          label="Held by"
          placeholder="held by anyone"
          suggestions={useNames(id).subjects}
          value={filter.subject}
          onChange={(subject) => change({ subject: subject.trim() })}
        />
        <Checkbox
          isSelected={filter.withDefaults}
          onChange={(withDefaults) => change({ withDefaults })}
          label="With the defaults"
        />
        <SearchBox label="Search" value={filter.search} onChange={(search) => change({ search })} />
      </div>
      <Table
        revisionId={id}
        filter={filter}
        onPage={(offset) => change({ offset })}
        onSubject={(subject) => change({ table: 'rules', subject, search: '' })}
      />
    </Screen>
  )
}
