import { routes } from '../../shared/api/routes'

/** Stepping on by hand from the state after so many steps of a run's witness. */
export function steppingRoute(projectId: number, runId: number, steps: number): string {
  return routes.screen(projectId, `step/${runId}/${steps}`)
}

export const FROM_WITNESS = /^\/projects\/\d+\/step\/(?<runId>[1-9]\d*)\/(?<steps>\d+)$/
