import { routes } from '../../shared/api/routes'

export function phaseRoute(projectId: number, phase: 'model' | 'safety' | 'heuristic'): string {
  return routes.screen(projectId, `tailor/${phase}`)
}
