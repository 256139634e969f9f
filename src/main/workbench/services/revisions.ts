import { InputError } from '../../../shared/api/input-error'
import { MAX_NOTES_LENGTH } from '../../../shared/api/limits'
import type { InputFile } from '../../input/file'
import { readTableText } from '../../input/tables/settings'
import { decodeText, isLegacy } from '../../input/text'
import { isTable } from '../../operations/open/recognise'
import { edited } from '../../operations/repair/patch'
import { addRevision, decodeUploads } from '../import-project'
import { type Service, writing } from './service'

const MAX_SHOWN_BYTES = 32 * 1024 * 1024

function textOf(file: InputFile): string | null {
  try {
    if (file.bytes.length > MAX_SHOWN_BYTES) return null
    return isLegacy(file.bytes) && isTable(file) ? readTableText(file).text : decodeText(file)
  } catch (error) {
    if (error instanceof InputError) return null
    throw error
  }
}

export const revisionService: Service<'revisions'> = {
  'revisions.add': ({ projectId, files }, context) => addRevision(context, projectId, decodeUploads(files)),
  'revisions.list': ({ projectId }, { store }) => store.revisions.list(projectId),
  'revisions.restore': ({ revisionId }, { store, emit }) => {
    const { projectId, kind } = store.revisions.get(revisionId)
    const revision = store.revisions.add(projectId, kind, store.revisions.files(revisionId))
    emit({ type: 'changed' })
    return revision
  },
  'revisions.rewrite': async ({ revisionId, ...change }, { store, policies, emit }) => {
    const { projectId } = store.revisions.get(revisionId)
    const edits = await policies.query(revisionId, 'rewrite', change)
    const files = store.revisions
      .files(revisionId)
      .map((file) => (edits.some((edit) => edit.file === file.name) ? edited(file, edits) : file))
    const kind = await policies.admit(files)
    const revision = store.transaction(() => {
      if (store.revisions.latest(projectId)?.id !== revisionId)
        throw new InputError('The project has a later revision, whose changes would be lost. Change that one.')
      const added = store.revisions.add(projectId, kind, files)
      const said = [change.remove && `Removed ${change.remove}`, change.add && `Added ${change.add}`]
      if (added.id !== revisionId)
        store.revisions.annotate(added.id, said.filter(Boolean).join('\n').slice(0, MAX_NOTES_LENGTH))
      return added
    })
    emit({ type: 'changed' })
    return revision
  },
  'revisions.annotate': writing(({ revisionId, notes }, { store }) => store.revisions.annotate(revisionId, notes)),
  'revisions.describe': ({ revisionId }, { policies }) => policies.describe(revisionId),
  'revisions.sources': ({ revisionId }, { store }) =>
    store.revisions.files(store.revisions.get(revisionId).id).map((file) => ({ name: file.name, text: textOf(file) })),
}
