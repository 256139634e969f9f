import { parse } from 'node:path'
import type { Saved } from '../../../shared/api/channels/editing'
import { InputError } from '../../../shared/api/input-error'
import { MAX_IMPORT_MB } from '../../../shared/api/limits'
import { familyOf, MODEL_KIND } from '../../../shared/families'
import type { PolicyKind } from '../../../shared/families/family'
import { namedAsSteps } from '../../../shared/families/steps'
import type { Source } from '../../../shared/language/span'
import { digestOf, type StoredFile } from '../../store/revisions'
import type { Store } from '../../store/store'
import { splitFiles } from '../steps-files'
import type { Context, Service } from './service'

function encode(sources: readonly Source[]): StoredFile[] {
  const files = sources.map(({ name, text }) => ({ name, bytes: Buffer.from(text) }))
  if (files.reduce((sum, { bytes }) => sum + bytes.length, 0) > MAX_IMPORT_MB * 2 ** 20) {
    throw new InputError(`The model is larger than ${MAX_IMPORT_MB} MB.`)
  }
  return files
}

interface Contents {
  kind: PolicyKind
  files: StoredFile[]
}

/** `contents` is asked within the transaction, so that it may build on the latest revision. */
function save(
  { store, emit }: Context,
  projectId: number,
  replaces: number | undefined,
  contents: () => Contents,
): Saved {
  const saved = store.transaction(() => {
    const { kind, files } = contents()
    const latest = store.projects.get(projectId).revision
    if (latest?.digest === digestOf(files)) return { revision: latest, isOwn: latest.id === replaces }
    if (latest && latest.id === replaces) store.revisions.discardIfUnused(latest.id)
    const before = store.revisions.latest(projectId)
    const revision = store.revisions.add(projectId, kind, files)
    return { revision, isOwn: revision.id !== before?.id }
  })
  emit({ type: 'changed' })
  return saved
}

/** The latest revision without its added steps. */
function policyOf(store: Store, projectId: number): Contents {
  const { revision } = store.projects.get(projectId)
  if (!revision || !familyOf(revision.kind).takesSteps)
    throw new InputError('This project has no policy to which steps can be added.')
  return { kind: revision.kind, files: splitFiles(store, revision).policy }
}

export const editingService: Service<'editing'> = {
  'editing.save': ({ projectId, sources, replaces }, context) =>
    save(context, projectId, replaces, () => ({ kind: MODEL_KIND, files: encode(sources) })),
  'editing.saveSteps': ({ projectId, sources, replaces }, context) =>
    save(context, projectId, replaces, () => {
      const { kind, files } = policyOf(context.store, projectId)
      const steps = encode(sources.map(({ name, text }) => ({ name: namedAsSteps(name), text })))
      return { kind, files: [...files, ...steps] }
    }),
  'editing.checkSteps': ({ projectId, sources }, { store, policies }) =>
    policies.checkSteps(policyOf(store, projectId).files, sources),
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
