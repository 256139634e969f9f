import type { ReactElement } from 'react'
import { Link } from 'wouter'
import icon from '../../../resources/icons/icon.svg'
import { routes } from '../../shared/api/routes'

export function Brand(): ReactElement {
  return (
    <Link href={routes.home} className="brand">
      <img src={icon} alt="" width={22} height={22} />
      Leakpath
    </Link>
  )
}
