import './button.css'
import { LoaderCircle, type LucideIcon } from 'lucide-react'
import type { ReactElement, ReactNode } from 'react'
import { Button as AriaButton, type ButtonProps, Tooltip, TooltipTrigger } from 'react-aria-components'

interface Props extends Omit<ButtonProps, 'children' | 'className'> {
  variant?: 'primary' | 'plain' | 'quiet'
  icon?: LucideIcon
  children?: ReactNode
}

export function Button({ variant = 'plain', icon: Icon, children, ...props }: Props): ReactElement {
  return (
    <AriaButton {...props} className="button" data-variant={variant} data-icon-only={!children || undefined}>
      {props.isPending ? <LoaderCircle className="spin" /> : Icon && <Icon />}
      {children}
    </AriaButton>
  )
}

/** The label is both its accessible name and its tooltip. */
export function IconButton({ label, ...props }: Omit<Props, 'children'> & { label: string }): ReactElement {
  return (
    <TooltipTrigger delay={500}>
      <Button variant="quiet" aria-label={label} {...props} />
      <Tooltip className="tooltip" offset={6}>
        {label}
      </Tooltip>
    </TooltipTrigger>
  )
}
