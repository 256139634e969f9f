import { InputError } from '../../shared/api/input-error'
import { MAX_NOTES_LENGTH } from '../../shared/api/limits'
import type { Question } from '../../shared/api/question'
import type { Revision } from '../../shared/api/records'
import { cutsToMake, type FixRequest } from '../operations/repair/make-fix'
import { budgetOf, type Context } from './services/service'

/** Adds the fixed files as a revision, and gives the question to ask of it. `origin` begins the revision's note. */
export async function applyFix(
  revisionId: number,
  request: Omit<FixRequest, 'files'>,
  origin: string,
  { store, policies, emit }: Context,
): Promise<{ revision: Revision; question: Question }> {
  const { projectId, kind } = store.revisions.get(revisionId)
  const input = { ...request, files: store.revisions.files(revisionId) }
  const { fixed, notes } = await policies.run(revisionId, 'makeFix', input, budgetOf(request.options))
  if (!fixed) throw new InputError(notes.at(-1) ?? 'This policy has no text in which the fix could be made.')
  const revision = store.transaction(() => {
    if (store.revisions.latest(projectId)?.id !== revisionId)
      throw new InputError(
        'The project has a later revision, whose changes would be lost. Look for the fix on that one.',
      )
    const added = store.revisions.add(projectId, kind, fixed.files)
    const cuts = cutsToMake(request).map(({ name }) => name)
    store.revisions.annotate(added.id, `${origin}: ${cuts.join(', ')}`.slice(0, MAX_NOTES_LENGTH))
    return added
  })
  emit({ type: 'changed' })
  return { revision, question: fixed.question }
}
