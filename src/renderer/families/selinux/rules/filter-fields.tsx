import { type ReactElement, useMemo } from 'react'
import { type RuleQuery, SELINUX_RULE_KINDS, type SelinuxNames } from '../../../../shared/families/selinux/queries'
import { Button } from '../../../ui/button'
import { Chip } from '../../../ui/chip'
import { Checkbox, Select } from '../../../ui/fields'
import { Picker } from '../../../ui/picker'

const KINDS = [
  ...SELINUX_RULE_KINDS.map((kind) => ({ value: kind, label: kind })),
  { value: 'all', label: 'All kinds' },
] as const

const namesOf = (items: readonly { name: string }[]): string[] => items.map(({ name }) => name)

interface Props {
  names: SelinuxNames
  query: RuleQuery
  onChange(query: RuleQuery): void
}

export function FilterFields({ names, query, onChange }: Props): ReactElement {
  const { kinds = ['allow'], permissions = [] } = query
  const sides = useMemo(
    () => [...new Set([...namesOf([...names.types, ...names.attributes, ...names.aliases]), ...names.roles])],
    [names],
  )
  const permissionsOf = (className: string | undefined): string[] => {
    const classes = names.classes.filter(({ name }) => className === undefined || name === className)
    return [...new Set(classes.flatMap((each) => each.permissions))].sort()
  }
  const change = (changes: RuleQuery) => onChange({ ...query, ...changes, offset: 0 })
  const any = { placeholder: 'any', isClearable: true }
  return (
    <search className="rule-filters">
      <div className="rule-fields">
        <Select
          label="Kind"
          choices={KINDS}
          value={kinds.length > 1 ? 'all' : (kinds[0] ?? 'allow')}
          onChange={(kind) => change({ kinds: kind === 'all' ? [...SELINUX_RULE_KINDS] : [kind] })}
        />
        <Picker label="Source" {...any} names={sides} value={query.source} onChange={(source) => change({ source })} />
        <Picker label="Target" {...any} names={sides} value={query.target} onChange={(target) => change({ target })} />
        <Picker
          label="Class"
          {...any}
          names={namesOf(names.classes)}
          value={query.class}
          onChange={(name) =>
            change({ class: name, permissions: permissions.filter((each) => permissionsOf(name).includes(each)) })
          }
        />
        <Picker
          label="Permission"
          placeholder={permissions.length > 0 ? 'or another' : 'any'}
          names={permissionsOf(query.class).filter((name) => !permissions.includes(name))}
          value={undefined}
          onChange={(name) => name && change({ permissions: [...permissions, name] })}
        />
        {names.booleans.length > 0 && (
          <Picker
            label="Boolean"
            {...any}
            names={namesOf(names.booleans)}
            value={query.boolean}
            onChange={(boolean) => change({ boolean })}
          />
        )}
      </div>
      <div className="rule-options">
        <Checkbox
          label="Match through attributes"
          isSelected={!query.direct}
          onChange={(through) => change({ direct: !through })}
        />
        <span className="grow" />
        {permissions.map((name) => (
          <Chip
            key={name}
            text={name}
            onRemove={() => change({ permissions: permissions.filter((other) => other !== name) })}
          />
        ))}
        <Button variant="quiet" onPress={() => onChange({})}>
          Clear
        </Button>
      </div>
    </search>
  )
}
