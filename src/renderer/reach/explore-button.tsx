import { Waypoints } from 'lucide-react'
import type { ReactElement } from 'react'
import type { Run } from '../../shared/api/records'
import { viewOf } from '../families'
import { Button } from '../ui/button'
import { exploreFrom } from './exploration'

export function ExploreButton({
  run: { revisionId, projectId, question, options, kind },
}: {
  run: Run
}): ReactElement | null {
  if (!viewOf(kind).ReachForm || question.leak !== undefined) return null
  return (
    <div>
      <Button icon={Waypoints} onPress={() => exploreFrom({ id: revisionId, projectId }, question, options)}>
        Explore all that can be reached
      </Button>
    </div>
  )
}
