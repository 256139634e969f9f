import { leakQuestion } from '../../questions/leak-question'
import type { FamilyView } from '../view'

export const kubernetes: FamilyView = { kind: 'kubernetes', question: leakQuestion }
