import type { ComponentType } from 'react'
import { Redirect } from 'wouter'
import type { Project, Revision } from '../../shared/api/records'
import { routes } from '../../shared/api/routes'
import type { ProjectScreen } from './screens'

/** A screen that only a project with an SELinux policy has. */
export function forSelinux(
  Component: ComponentType<{ revision: Revision }>,
): Pick<ProjectScreen, 'component' | 'isFor'> {
  const isFor = ({ revision }: Project): boolean => revision?.kind === 'selinux'
  return {
    isFor,
    component: ({ project }) =>
      project.revision && isFor(project) ? (
        <Component key={project.revision.id} revision={project.revision} />
      ) : (
        <Redirect to={routes.project(project.id)} replace />
      ),
  }
}
