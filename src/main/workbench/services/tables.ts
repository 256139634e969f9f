import type { ChannelInput } from '../../../shared/api/channels'
import type { InputFile } from '../../input/file'
import { stateFileName } from '../../input/tables/detect'
import { withSettings } from '../../input/tables/settings'
import { isTable } from '../../operations/open/recognise'
import { isProjectFile } from '../archive/read'
import { decodeUploads, gatherNamed, projectOf, revisionOf } from '../import-project'
import type { Context, Service } from './service'

/** A table takes the place of an earlier import of the same name. */
async function sortOut(
  { projectId, files: uploads, settings, leftOut = [] }: ChannelInput<'tables.import'>,
  context: Context,
): Promise<{ policy: InputFile[]; tables: InputFile[]; superseded: string[] }> {
  const { store } = context
  const gathered = await gatherNamed(context, decodeUploads(uploads))
  const files = gathered.filter(({ name }) => !leftOut.includes(name))
  const found = files.filter((file) => !isProjectFile(file) && isTable(file))
  const tables = found.map((file, at) => withSettings(file, settings[at] ?? {}))
  const others = files.filter((file) => !found.includes(file))
  const revision = projectId === undefined || others.length > 0 ? null : store.projects.get(projectId).revision
  const earlier = new Set(tables.flatMap(({ name }) => [name, stateFileName(name)]))
  const policy = revision ? store.revisions.files(revision.id).filter(({ name }) => !earlier.has(name)) : others
  return {
    policy,
    tables,
    superseded: revision?.files.map(({ name }) => name).filter((name) => earlier.has(name)) ?? [],
  }
}

export const tableService: Service<'tables'> = {
  'tables.preview': async (input, context) => {
    const { policy, tables, superseded } = await sortOut(input, context)
    if (tables.length === 0) return null
    const preview = await context.policies.previewTables(policy, tables)
    // A policy that keeps its tables as they are may have some from earlier imports.
    return { ...preview, tables: preview.tables.slice(-tables.length), superseded }
  },
  'tables.import': async (input, context) => {
    const { policy, tables } = await sortOut(input, context)
    const files = [...policy, ...tables]
    if (input.projectId === undefined) return projectOf(context, files)
    await revisionOf(context, input.projectId, files)
    return context.store.projects.get(input.projectId)
  },
}
