import type { ComponentType } from 'react'
import { Redirect } from 'wouter'
import type { Project, Revision } from '../../shared/api/records'
import { routes } from '../../shared/api/routes'
import { viewOf } from '../families'
import type { FamilyView } from '../families/view'
import type { ProjectScreen } from './screens'

/** A screen that a project has only where its family brings what the screen needs. */
export function familyScreen(
  pick: (view: FamilyView) => ComponentType<{ revision: Revision }> | undefined,
): Pick<ProjectScreen, 'component' | 'isFor'> {
  const screenOf = ({ revision }: Project) => revision && pick(viewOf(revision.kind))
  return {
    isFor: (project) => Boolean(screenOf(project)),
    component: ({ project }) => {
      const Component = screenOf(project)
      if (!project.revision || !Component) return <Redirect to={routes.project(project.id)} replace />
      return <Component key={project.revision.id} revision={project.revision} />
    },
  }
}
