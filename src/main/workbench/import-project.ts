import { basename, resolve } from 'node:path'
import { InputError } from '../../shared/api/input-error'
import { MAX_NAME_LENGTH } from '../../shared/api/limits'
import type { Project, Revision } from '../../shared/api/records'
import { familyOf, MODEL_KIND } from '../../shared/families'
import { namedAsSteps } from '../../shared/families/steps'
import type { GivenFile, InputFile } from '../input/file'
import { identify } from '../operations/open/open-policy'
import { readPaths } from '../operations/open/read-paths'
import { digestOf } from '../store/revisions'
import { isProjectFile, readProjectFile } from './archive/read'
import { namedForProject, replacing } from './file-names'
import type { Context } from './services/service'
import { splitFiles } from './steps-files'
import { forgetUploads } from './uploads'

export { decodeUploads } from './uploads'

/** The policy's files among those that were given, under the names that a project keeps. */
export async function gatherNamed({ policies }: Context, given: readonly GivenFile[]): Promise<InputFile[]> {
  return namedForProject(await policies.gather(given))
}

function nameFor(files: readonly GivenFile[]): string {
  const named = [...new Set(files.map(({ name, folder }) => folder ?? name))]
  const first = basename(resolve(named[0] ?? '')).slice(0, MAX_NAME_LENGTH - 20)
  return named.length > 1 ? `${first} and ${named.length - 1} more` : first
}

async function importProjectFile({ store, emit }: Context, file: InputFile): Promise<Project> {
  const copy = await readProjectFile(file)
  const id = store.transaction(() => store.copies.add({ ...copy, name: store.projects.freeName(copy.name) }))
  emit({ type: 'changed' })
  return store.projects.get(id)
}

export async function importProject(
  context: Context,
  given: readonly GivenFile[],
  name: string = nameFor(given),
): Promise<Project> {
  const projectFile = given.find(isProjectFile)
  if (projectFile && given.length > 1)
    throw new InputError(`${projectFile.name} is a whole project. Open it by itself.`)
  const project = projectFile
    ? await importProjectFile(context, projectFile)
    : await projectOf(context, await gatherNamed(context, given), name)
  forgetUploads(given)
  return project
}

/** Makes a project of files that have been gathered, or finds the one that already holds just these. */
export async function projectOf(
  { store, policies, emit }: Context,
  gathered: readonly InputFile[],
  name: string = nameFor(gathered),
): Promise<Project> {
  const files = await policies.storable(gathered)
  const kind = await policies.admit(files)
  const project = store.transaction(() => {
    const existing = store.projects.findByDigest(digestOf(files))
    if (existing) return { ...existing, revision: store.revisions.add(existing.id, kind, files) }
    const created = store.projects.create(store.projects.freeName(name))
    return { ...created, revision: store.revisions.add(created.id, kind, files) }
  })
  emit({ type: 'changed' })
  return project
}

/** A module or added steps join the files of the latest revision, and a new policy of its kind keeps its steps. */
async function joined(
  { store, policies }: Context,
  latest: Revision,
  given: readonly InputFile[],
): Promise<InputFile[]> {
  const { family, parts, steps, tables } = identify(given)
  if (family.kind === latest.kind && family.isAddition?.(parts))
    return replacing(store.revisions.files(latest.id), given)
  if (!familyOf(latest.kind).takesSteps) return [...given]
  if (family.kind === latest.kind) return steps.length > 0 ? [...given] : [...given, ...splitFiles(store, latest).steps]
  if (family.kind !== MODEL_KIND || tables.length > 0 || (await policies.opens(given))) return [...given]
  const added = parts.map(({ file }) => ({ ...file, name: namedAsSteps(file.name) }))
  return replacing(store.revisions.files(latest.id), added)
}

export async function addRevision(context: Context, projectId: number, given: readonly GivenFile[]): Promise<Revision> {
  const projectFile = given.find(isProjectFile)
  if (projectFile) throw new InputError(`${projectFile.name} is a whole project. Open it from the list of projects.`)
  const revision = await revisionOf(context, projectId, await gatherNamed(context, given))
  forgetUploads(given)
  return revision
}

/** Files that have been gathered become the project's latest revision, unless they already are. */
export async function revisionOf(
  context: Context,
  projectId: number,
  gathered: readonly InputFile[],
): Promise<Revision> {
  const { store, policies, emit } = context
  const project = store.projects.get(projectId)
  const files = await policies.storable(project.revision ? await joined(context, project.revision, gathered) : gathered)
  const revision = store.revisions.add(project.id, await policies.admit(files), files)
  emit({ type: 'changed' })
  return revision
}

export function importPaths(context: Context, paths: readonly string[], name?: string): Promise<Project> {
  return importProject(context, readPaths(paths), name)
}
