import { parse } from 'node:path'
import { InputError } from '../../../shared/api/input-error'
import { MAX_IMPORT_MB } from '../../../shared/api/limits'
import { MODEL_KIND } from '../../../shared/families'
import type { Source } from '../../../shared/language/span'
import { digestOf, type StoredFile } from '../../store/revisions'
import type { Service } from './service'

function encode(sources: readonly Source[]): StoredFile[] {
  const files = sources.map(({ name, text }) => ({ name, bytes: Buffer.from(text) }))
  if (files.reduce((sum, { bytes }) => sum + bytes.length, 0) > MAX_IMPORT_MB * 2 ** 20) {
    throw new InputError(`The model is larger than ${MAX_IMPORT_MB} MB.`)
  }
  return files
}

export const editingService: Service<'editing'> = {
  'editing.save': ({ projectId, sources, replaces }, { store, emit }) => {
    const files = encode(sources)
    const saved = store.transaction(() => {
      const latest = store.projects.get(projectId).revision
      if (latest?.digest === digestOf(files)) return { revision: latest, isOwn: latest.id === replaces }
      if (latest && latest.id === replaces) store.revisions.discardIfUnused(latest.id)
      const before = store.revisions.latest(projectId)
      const revision = store.revisions.add(projectId, MODEL_KIND, files)
      return { revision, isOwn: revision.id !== before?.id }
    })
    emit({ type: 'changed' })
    return saved
  },
  'editing.convert': async ({ revisionId, addition }, { store, policies, emit }) => {
    const { projectId, files } = store.revisions.get(revisionId)
    const printed = await policies.query(revisionId, 'printModel', null)
    const text = addition ? `${printed}\n${addition}\n` : printed
    const name = `${parse(files[0]?.name ?? 'model').name}.acm`
    const revision = store.revisions.add(projectId, MODEL_KIND, encode([{ name, text }]))
    emit({ type: 'changed' })
    return revision
  },
}
