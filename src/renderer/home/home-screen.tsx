import type { Chosen } from '../ui/dropped-files'
import './home.css'
import { useMutation } from '@tanstack/react-query'
import type { ReactElement } from 'react'
import { navigate } from 'wouter/use-hash-location'
import type { Project } from '../../shared/api/records'
import { routes } from '../../shared/api/routes'
import { READABLE_POLICIES } from '../../shared/families/together'
import { call } from '../api/client'
import { toUploads } from '../api/uploads'
import { GalleryButton, TemplateGallery } from '../gallery/template-gallery'
import { Brand } from '../shell/brand'
import { ThemeSwitch } from '../shell/theme'
import { useTableImport } from '../tables/use-table-import'
import { ErrorNotice } from '../ui/feedback'
import { FileButton, FileDrop, FolderButton } from '../ui/file-drop'
import { useDocumentTitle } from '../ui/layout'
import { DeletedProjects } from './deleted-projects'
import { NewProject } from './new-project'
import { ProjectList } from './project-list'
import { SampleList } from './sample-list'

export function HomeScreen(): ReactElement {
  useDocumentTitle('Projects')
  const show = (project?: Project): void => project && navigate(routes.project(project.id))
  const tables = useTableImport({ onImported: show })
  const open = useMutation({
    async mutationFn(chosen: Chosen[]) {
      const files = await toUploads(chosen)
      return (await tables.offer(files)) ? undefined : call('projects.import', { files })
    },
    onSuccess: show,
  })
  return (
    <FileDrop hint="Drop to open as a project" onFiles={open.mutate}>
      <header className="home-bar">
        <Brand />
        <ThemeSwitch />
      </header>
      <main className="scroller">
        <div className="home">
          <div className="home-intro">
            <div className="grow">
              <h1>Can this right ever leak, and how?</h1>
              <p className="muted">
                Drop files or a folder anywhere here: {READABLE_POLICIES.join(', ')} or an exported project. Nothing
                leaves this machine.
              </p>
            </div>
            <GalleryButton />
            <NewProject />
            <FolderButton onFiles={open.mutate}>Open a folder…</FolderButton>
            <FileButton variant="primary" isPending={open.isPending} onFiles={open.mutate}>
              Open files…
            </FileButton>
          </div>
          <ErrorNotice error={open.error} />
          <SampleList />
          <ProjectList />
          <DeletedProjects />
          <TemplateGallery />
        </div>
      </main>
      {tables.dialog}
    </FileDrop>
  )
}
