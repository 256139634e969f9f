import { leakQuestion } from '../../questions/leak-question'
import type { FamilyView } from '../view'

export const arbac: FamilyView = { kind: 'arbac', question: leakQuestion }
