import { InputError } from '../../../shared/api/input-error'
import type { InputFile } from '../../importers/policy'
import { decodeText } from '../../importers/text'
import { isProjectFile } from '../archive/read'
import { decodeUploads } from '../import-project'
import { type Service, writing } from './service'

const MAX_SHOWN_BYTES = 32 * 1024 * 1024

function textOf(file: InputFile): string | null {
  try {
    return file.bytes.length > MAX_SHOWN_BYTES ? null : decodeText(file)
  } catch (error) {
    if (error instanceof InputError) return null
    throw error
  }
}

export const revisionService: Service<'revisions'> = {
  'revisions.add': async ({ projectId, files: uploads }, { store, policies, emit }) => {
    const project = store.projects.get(projectId)
    const files = decodeUploads(uploads)
    const projectFile = files.find(isProjectFile)
    if (projectFile) throw new InputError(`${projectFile.name} is a whole project. Open it from the list of projects.`)
    const revision = store.revisions.add(project.id, await policies.admit(files), files)
    emit({ type: 'changed' })
    return revision
  },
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
