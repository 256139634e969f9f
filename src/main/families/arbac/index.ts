// Opens ARBAC policies. Each rule becomes one command of a model that is built directly, with no text between.

import { MAX_MODEL_MB } from '../../../shared/api/limits'
import type { FileFamily } from '../family'
import { isArbac } from './detect'

export const arbac: FileFamily = {
  kind: 'arbac',
  formats: [
    { name: 'an ARBAC policy', mostMb: MAX_MODEL_MB, isWhole: true, matchesText: (_, start) => isArbac(start) },
  ],
  extensions: ['.arbac'],
  loadReader: async () => (await import('./reader')).reader,
}
