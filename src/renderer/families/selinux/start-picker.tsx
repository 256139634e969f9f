import type { ReactElement } from 'react'
import { useFixed } from '../../api/hooks'
import { Picker } from '../../ui/picker'
import type { StartPickerProps } from '../view'

export function StartPicker({ revisionId, asked, value, onChange }: StartPickerProps): ReactElement {
  const contexts = useFixed('selinux.contexts', { revisionId }).data ?? []
  return (
    <Picker
      label="Start from"
      hideLabel
      names={[...new Set([...asked, ...contexts])]}
      value={value}
      onChange={onChange}
      placeholder="every domain"
      isClearable
    />
  )
}
