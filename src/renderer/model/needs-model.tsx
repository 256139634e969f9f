import { FileWarning } from 'lucide-react'
import type { ReactElement } from 'react'
import { navigate } from 'wouter/use-hash-location'
import { routes } from '../../shared/api/routes'
import { Button } from '../ui/button'
import { EmptyState } from '../ui/feedback'

/** Stands in for a screen that cannot be used until the model is there, or is fixed. */
export function NeedsModel({
  projectId,
  title,
  advice,
}: {
  projectId: number
  title: string
  advice: string
}): ReactElement {
  return (
    <EmptyState icon={FileWarning} title={title}>
      {advice}
      <Button onPress={() => navigate(routes.screen(projectId, 'model'))}>Go to the model</Button>
    </EmptyState>
  )
}
