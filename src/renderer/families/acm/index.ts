import { leakQuestion } from '../../questions/leak-question'
import type { FamilyView } from '../view'

export const acm: FamilyView = { kind: 'acm', question: leakQuestion }
