import { navigate } from 'wouter/use-hash-location'
import { routes } from '../../../../shared/api/routes'
import type { RuleQuery } from '../../../../shared/families/selinux/queries'
import { createProjectState } from '../../../ui/project-state'

export const ruleFilters = createProjectState<RuleQuery>({})

/** Goes to the Rules screen with this search. */
export function showRules(projectId: number, query: RuleQuery): void {
  ruleFilters.set(projectId, query)
  navigate(routes.screen(projectId, 'rules'))
}
