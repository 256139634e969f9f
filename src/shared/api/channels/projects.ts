import { z } from 'zod'
import { takes } from '../channel'
import type { DeletedProject, Project, ProjectOverview } from '../records'
import { displayName, id, notes, nothing, uploads } from '../schemas'

export const projectChannels = {
  'projects.list': takes(nothing).gives<ProjectOverview[]>(),
  'projects.get': takes(z.object({ projectId: id })).gives<ProjectOverview>(),
  'projects.create': takes(z.object({ name: displayName })).gives<Project>(),
  /** Makes a project of the files, or finds the one that already holds just these. A project file makes a new one. */
  'projects.import': takes(z.object({ files: uploads })).gives<Project>(),
  'projects.update': takes(z.object({ projectId: id, name: displayName, notes })).gives<Project>(),
  /** With its revisions, saved questions and finished runs. */
  'projects.duplicate': takes(z.object({ projectId: id })).gives<Project>(),
  /** The project file, in base64. */
  'projects.export': takes(z.object({ projectId: id })).gives<string>(),
  /** Cancels its runs. It can be restored for `DAYS_KEPT_DELETED` days. */
  'projects.delete': takes(z.object({ projectId: id })).gives<null>(),
  'projects.listDeleted': takes(nothing).gives<DeletedProject[]>(),
  'projects.restore': takes(z.object({ projectId: id })).gives<Project>(),
  /** Removes a deleted project for good. */
  'projects.erase': takes(z.object({ projectId: id })).gives<null>(),
}
