import type { Sentence } from '../questions/sentence'
import { CONTROLLERS } from './known'

/** By command. */
export const CONTROLLER_SENTENCES = new Map<string, Sentence>(
  CONTROLLERS.flatMap(({ sentences }) => Object.entries(sentences)),
)

/** By component. */
export const CONTROLLER_LABELS = new Map<string, (first: string, second: string) => string>([
  ['Unconstrained', (namespace) => `privileged pods in ${namespace}`],
])
