import type { RunFilter } from '../../../shared/api/schemas'
import { createProjectState } from '../../ui/project-state'

/** What the filters above the list of runs hold. */
export interface RunChoices extends Omit<RunFilter, 'revisionNumber'> {
  revision?: number
  /** What `since` was reckoned from. */
  days?: string
}

/** Kept, so that coming back from a run finds the list as it was left. */
export const runListState = createProjectState<{ choices: RunChoices; offset: number }>({ choices: {}, offset: 0 })

export function filterOf({ revision, days: _, text, ...filter }: RunChoices): RunFilter {
  return { ...filter, revisionNumber: revision, text: text?.trim() || undefined }
}
