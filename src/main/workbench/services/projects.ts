import type { Project, ProjectOverview } from '../../../shared/api/records'
import type { Store } from '../../store/store'
import { decodeUploads, importProject } from '../import-project'
import type { Service } from './service'

const LATEST_RUNS = 8

function overview({ runs }: Store, project: Project): ProjectOverview {
  return { ...project, runCount: runs.count(project.id), latestRuns: runs.list(project.id, LATEST_RUNS) }
}

export const projectService: Service<'projects'> = {
  'projects.list': (_input, { store }) => store.projects.list().map((project) => overview(store, project)),
  'projects.get': ({ projectId }, { store }) => overview(store, store.projects.get(projectId)),
  'projects.create': ({ name }, { store, emit }) => {
    const project = store.projects.create(name)
    emit({ type: 'changed' })
    return project
  },
  'projects.import': ({ files }, context) => importProject(context, decodeUploads(files)),
}
