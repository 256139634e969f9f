import { type ReactElement, useMemo } from 'react'
import { SuggestField } from '../../../ui/suggest-field'
import type { Suggestions } from './use-suggestions'

interface Props {
  suggestions: Suggestions
  /** `TYPE:CLASS:PERM`, of which any part may be empty. */
  access: string
  onChange(access: string): void
}

export function AccessFields({ suggestions: { objects, classes }, access, onChange }: Props): ReactElement {
  const parts = access.split(':')
  const [type = '', className = '', permission = ''] = parts
  const permissions = useMemo(() => {
    const names = classes.find(({ name }) => name === className.trim())?.permissions
    return (names ?? [...new Set(classes.flatMap((each) => each.permissions))].sort()).map((name) => ({ name }))
  }, [classes, className])
  // Text with colons, as pasted from a command line, runs on into the fields after it.
  const changing = (at: number) => (text: string) => {
    const pieces = text.split(':')
    onChange(
      [type, className, permission]
        .toSpliced(at, pieces.length, ...pieces)
        .slice(0, 3)
        .join(':'),
    )
  }
  return (
    <div className="access-fields">
      <SuggestField
        label="Object type"
        placeholder="a type"
        suggestions={objects}
        value={type}
        onChange={changing(0)}
        isRequired
      />
      <span>:</span>
      <SuggestField
        label="Class"
        placeholder="class"
        suggestions={classes}
        value={className}
        onChange={changing(1)}
        isRequired
      />
      <span>:</span>
      <SuggestField
        label="Permission"
        placeholder="permission"
        suggestions={permissions}
        value={permission}
        onChange={changing(2)}
        isRequired
      />
    </div>
  )
}
