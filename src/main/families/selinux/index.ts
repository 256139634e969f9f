// Opens SELinux policies. `folders/` chooses the files, `compile/` and `additions/` make one policy of them.
// `binary/` reads a compiled one and `rules/` indexes it; `kernel/` says which steps Linux
// allows, `semantics/` hands those to the engine as a model, and `questions/` words the answers.
// `rulebook/` offers cuts, `cuts/` makes them in memory, and `remedy/` makes them for good.

import type { FileFamily } from '../family'
import { FORMATS, isAddition, LOOKALIKES } from './detect'
import { samples } from './samples'

export const selinux: FileFamily = {
  kind: 'selinux',
  formats: Object.values(FORMATS),
  lookalikes: LOOKALIKES,
  samples,
  isAddition,
  loadChooser: async () => (await import('./folders/choose')).choose,
  loadReader: async () => (await import('./open')).reader,
}
