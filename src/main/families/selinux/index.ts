// Opens SELinux policies. `binary/` reads a compiled one and `rules/` indexes it; `kernel/` says which steps Linux
// allows, `semantics/` hands those to the engine as a model, and `questions/` words the answers.

import type { FileFamily } from '../family'
import { FORMATS, LOOKALIKES } from './detect'
import { samples } from './samples'

export const selinux: FileFamily = {
  kind: 'selinux',
  formats: Object.values(FORMATS),
  lookalikes: LOOKALIKES,
  extensions: ['.cil'],
  samples,
  loadReader: async () => (await import('./open')).reader,
}
