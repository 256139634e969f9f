// Opens models that are written in Leakpath's own language, which `shared/language` compiles.

import { MAX_MODEL_MB } from '../../../shared/api/limits'
import type { FileFamily } from '../family'
import { isAcm } from './detect'

export const acm: FileFamily = {
  kind: 'acm',
  formats: [{ name: 'an .acm model', mostMb: MAX_MODEL_MB, matchesText: isAcm }],
  samples: () => [
    {
      id: 'payroll',
      name: 'Payroll office',
      description: 'An HRU access matrix. Can the intern ever read the salaries?',
      path: 'payroll.acm',
      question: { leak: 'internReadsSalaries' },
    },
    {
      id: 'selx',
      name: 'SELX',
      description: 'SELinux as a hand-written model. Can a process ever take on the type passwd_t?',
      path: 'selx.acm',
      question: { leak: 'passwd' },
    },
  ],
  loadReader: async () => (await import('./reader')).reader,
}
