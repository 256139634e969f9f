import type { Project, ProjectOverview } from '../../../shared/api/records'
import type { Store } from '../../store/store'
import { writeProjectFile } from '../archive/write'
import { standingOf } from '../history/standing'
import { decodeUploads, importProject } from '../import-project'
import { auditStanding } from '../stored-audit'
import { type Context, type Service, writing } from './service'

const LATEST_RUNS = 8

function overview(store: Store, project: Project): ProjectOverview {
  return {
    ...project,
    audit: project.revision && auditStanding(store, project.revision),
    runCount: store.runs.count(project.id),
    activeCount: store.runs.count(project.id, { outcome: 'active' }),
    latestRuns: store.runs.list(project.id, LATEST_RUNS),
    ...standingOf(store, project),
  }
}

function announced(project: Project, { emit }: Context): Project {
  emit({ type: 'changed' })
  return project
}

function duplicate(store: Store, projectId: number): Project {
  return store.transaction(() => {
    const copy = store.copies.take(store.projects.get(projectId))
    const name = store.projects.freeName(`${copy.name} (copy)`)
    return store.projects.get(store.copies.add({ ...copy, name, createdAt: Date.now() }))
  })
}

export const projectService: Service<'projects'> = {
  'projects.list': (_input, { store }) => store.projects.list().map((project) => overview(store, project)),
  'projects.get': ({ projectId }, { store }) => overview(store, store.projects.get(projectId)),
  'projects.create': ({ name }, context) => announced(context.store.projects.create(name), context),
  'projects.import': ({ files }, context) => importProject(context, decodeUploads(files)),
  'projects.update': ({ projectId, ...words }, context) =>
    announced(context.store.projects.update(projectId, words), context),
  'projects.duplicate': ({ projectId }, context) => announced(duplicate(context.store, projectId), context),
  'projects.export': async ({ projectId }, { store }) => {
    const copy = store.reading(() => ({
      ...store.copies.take(store.projects.get(projectId)),
      contents: store.copies.contentsOf(projectId),
    }))
    return (await writeProjectFile(copy)).toString('base64')
  },
  'projects.delete': writing(({ projectId }, { store, runner }) => {
    store.projects.delete(projectId)
    return runner.cancelAll(projectId)
  }),
  'projects.listDeleted': (_input, { store }) => store.projects.listDeleted(),
  'projects.restore': ({ projectId }, context) => announced(context.store.projects.restore(projectId), context),
  'projects.erase': writing(({ projectId }, { store }) => store.projects.erase(projectId)),
}
