// A project's added steps are ordinary files of its revisions, beside those of the policy.

import type { Revision } from '../../shared/api/records'
import { stepsFilesOf } from '../../shared/families/steps'
import type { StoredFile } from '../store/revisions'
import type { Store } from '../store/store'

export function splitFiles(store: Store, revision: Revision): Record<'policy' | 'steps', StoredFile[]> {
  const names = stepsFilesOf(revision)
  const files = store.revisions.files(revision.id)
  return {
    policy: files.filter(({ name }) => !names.includes(name)),
    steps: files.filter(({ name }) => names.includes(name)),
  }
}
