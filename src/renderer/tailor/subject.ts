import type { Revision } from '../../shared/api/records'
import type { Outline } from '../../shared/tailoring/outline'
import type { WorkingCopy } from '../model/working-copy/working-copy'

/** What is being tailored. Without a working copy it is an imported policy, and read-only. */
export interface Subject {
  outline: Outline
  revision: Revision
  copy?: WorkingCopy
}
