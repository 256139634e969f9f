import { navigate } from 'wouter/use-hash-location'
import type { Question } from '../../../shared/api/question'
import { routes } from '../../../shared/api/routes'
import { createProjectState } from '../../ui/project-state'

/** What the form holds, and what it last asked. */
export const whoDrafts = createProjectState<{ draft: Question; asked?: Question }>({ draft: {} })

export function showWho(projectId: number): void {
  navigate(routes.screen(projectId, 'reach/who'))
}
