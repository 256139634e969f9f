import { z } from 'zod'
import { takes } from '../channel'
import type { Project, ProjectOverview } from '../records'
import { displayName, id, nothing, uploads } from '../schemas'

export const projectChannels = {
  'projects.list': takes(nothing).gives<ProjectOverview[]>(),
  'projects.get': takes(z.object({ projectId: id })).gives<ProjectOverview>(),
  'projects.create': takes(z.object({ name: displayName })).gives<Project>(),
  /** Makes a project of the files, or finds the one that already holds just these. */
  'projects.import': takes(z.object({ files: uploads })).gives<Project>(),
}
