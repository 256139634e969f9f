import { InputError } from '../../../shared/api/input-error'
import type { InputFile } from '../../input/file'
import { readTableText } from '../../input/tables/settings'
import { decodeText, isLegacy } from '../../input/text'
import { isTable } from '../../operations/open/recognise'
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
  'revisions.annotate': writing(({ revisionId, notes }, { store }) => store.revisions.annotate(revisionId, notes)),
  'revisions.describe': ({ revisionId }, { policies }) => policies.describe(revisionId),
  'revisions.sources': ({ revisionId }, { store }) =>
    store.revisions.files(store.revisions.get(revisionId).id).map((file) => ({ name: file.name, text: textOf(file) })),
}
