// Opens ARBAC policies. Each rule becomes one command of a model that is built directly, with no text between.

import { MAX_MODEL_MB } from '../../../shared/api/limits'
import type { FileFamily } from '../family'
import { hasAttributes, isArbac, isStoller } from './detect'

export const arbac: FileFamily = {
  kind: 'arbac',
  formats: [
    {
      name: "a policy in VAC's attribute format",
      matchesText: (_, start) => hasAttributes(start),
      outranksTables: true,
      refusal:
        "Leakpath reads VAC's role format (Roles, Users, UA, CR, CA). Attributes can be written as an .acm model",
    },
    {
      name: 'an ARBAC policy',
      mostMb: MAX_MODEL_MB,
      isWhole: true,
      matchesText: (_, start) => isStoller(start),
      outranksTables: true,
    },
    { name: 'an ARBAC policy', mostMb: MAX_MODEL_MB, isWhole: true, matchesText: (_, start) => isArbac(start) },
  ],
  loadReader: async () => (await import('./reader')).reader,
}
