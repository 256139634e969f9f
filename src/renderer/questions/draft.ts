import { useSyncExternalStore } from 'react'
import { DEFAULT_OPTIONS, type Question, type RunOptions } from '../../shared/api/question'

/** What the question form holds. */
export interface Draft {
  question: Question
  options: RunOptions
}

const BLANK: Draft = { question: {}, options: DEFAULT_OPTIONS }
const drafts = new Map<number, Draft>()
const listeners = new Set<() => void>()

function subscribe(listener: () => void): () => void {
  listeners.add(listener)
  return () => listeners.delete(listener)
}

export function setDraft(projectId: number, { question, options }: Draft): void {
  drafts.set(projectId, { question, options })
  for (const listener of listeners) listener()
}

/** Kept outside the form, so that it outlives a visit to another screen and other screens can fill it in. */
export function useDraft(projectId: number): Draft {
  return useSyncExternalStore(subscribe, () => drafts.get(projectId) ?? BLANK)
}
