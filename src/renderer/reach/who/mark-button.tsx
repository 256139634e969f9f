import { Gem } from 'lucide-react'
import type { ReactElement } from 'react'
import { type Aim, aimKey } from '../../../shared/api/who'
import { call } from '../../api/client'
import { useLive } from '../../api/hooks'
import { Button } from '../../ui/button'
import { attempt } from '../../ui/toast'

/** A marked target is one more that the project's audits look for. */
export function MarkButton({ projectId, aim }: { projectId: number; aim: Aim }): ReactElement {
  const isMarked = useLive('audits.marks', { projectId }).data?.some((each) => aimKey(each) === aimKey(aim))
  return (
    <Button icon={Gem} onPress={() => attempt(() => call('audits.mark', { projectId, aim, isMarked: !isMarked }))}>
      {isMarked ? 'Unmark' : 'Mark as high-value'}
    </Button>
  )
}
