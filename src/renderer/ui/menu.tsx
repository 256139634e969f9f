import './fields.css'
import { ChevronDown, Ellipsis, type LucideIcon } from 'lucide-react'
import type { ReactElement } from 'react'
import { Menu, MenuItem, MenuTrigger, Popover } from 'react-aria-components'
import { Button, IconButton } from './button'

export interface Action {
  label: string
  icon?: LucideIcon
  onAction(): void
}

interface Props {
  label: string
  icon?: LucideIcon
  /** Without it the button is its icon alone. */
  showLabel?: boolean
  actions: readonly Action[]
}

export function ActionMenu({ label, icon = Ellipsis, showLabel, actions }: Props): ReactElement {
  return (
    <MenuTrigger>
      {showLabel ? (
        <Button icon={icon}>
          {label}
          <ChevronDown className="muted" />
        </Button>
      ) : (
        <IconButton label={label} icon={icon} />
      )}
      <Popover className="popover" placement="bottom end" offset={4}>
        <Menu className="options">
          {actions.map(({ label, icon: Icon, onAction }) => (
            <MenuItem key={label} id={label} textValue={label} className="option" onAction={onAction}>
              <span className="row">
                {Icon && <Icon className="muted" />}
                {label}
              </span>
            </MenuItem>
          ))}
        </Menu>
      </Popover>
    </MenuTrigger>
  )
}
