import type { Sentence } from '../questions/sentence'

/** By command. */
export const CONTROLLER_SENTENCES = new Map<string, Sentence>()

/** By component. */
export const CONTROLLER_LABELS = new Map<string, (first: string, second: string) => string>()
