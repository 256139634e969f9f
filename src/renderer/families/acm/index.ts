import type { FamilyView } from '../view'
import { modelQuestion } from './question'

export const acm: FamilyView = { kind: 'acm', question: modelQuestion }
