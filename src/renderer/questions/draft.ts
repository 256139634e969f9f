import { DEFAULT_OPTIONS, type Question, type RunOptions } from '../../shared/api/question'
import { createProjectState } from '../ui/project-state'

/** What the question form holds. */
export interface Draft {
  question: Question
  options: RunOptions
}

const drafts = createProjectState<Draft>({ question: {}, options: DEFAULT_OPTIONS })

export function setDraft(projectId: number, { question, options }: Draft): void {
  drafts.set(projectId, { question, options })
}

export const useDraft = drafts.useValue
