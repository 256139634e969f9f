import { join } from 'node:path'
import { app, nativeTheme } from 'electron'
import { routes } from '../../../shared/api/routes'
import type { Workbench } from '../../workbench/workbench'
import { ask } from './ask'
import { chooseFiles, showFailure } from './dialogs'
import { type MenuActions, setMenus } from './menu'
import { RecentProjects } from './recent-projects'
import { showWindow } from './window'

/** Keeps the menus and the system's theme in step with the workbench, and does what the menus offer. */
export class Desktop {
  private readonly recent: RecentProjects
  private shownRecent?: string
  private isRefreshDue = false
  private refreshed = Promise.resolve()

  private readonly actions: MenuActions = {
    newProject: () => void this.newProject(),
    openFiles: async () => this.open(await chooseFiles(showWindow())),
    clearRecent: () => {
      this.recent.clear()
      app.clearRecentDocuments()
      void this.refresh()
    },
  }

  constructor(private readonly workbench: Workbench) {
    this.recent = new RecentProjects(workbench, join(app.getPath('userData'), 'recent-projects.json'))
    workbench.subscribe(({ type }) => type === 'changed' && this.refresh())
    app.on('web-contents-created', (_event, contents) => {
      const visit = (_navigation: unknown, url: string) => this.recent.visit(url).then(() => this.refresh())
      contents.on('did-navigate', visit).on('did-navigate-in-page', visit)
    })
  }

  /** The window comes first: a large policy takes a while to open. */
  async open(paths: readonly string[]): Promise<void> {
    showWindow()
    if (paths.length === 0) return
    try {
      showWindow(await this.workbench.openFiles(paths))
      // The system opens its recent documents one at a time, and one file of several is not the policy.
      if (paths.length === 1) app.addRecentDocument(paths[0] as string)
    } catch (error) {
      showFailure('Leakpath cannot open this', error)
    }
  }

  /** One at a time, so that an older list never replaces a newer one. */
  refresh(): Promise<void> {
    if (!this.isRefreshDue) this.refreshed = this.refreshed.then(() => this.followWorkbench())
    this.isRefreshDue = true
    return this.refreshed
  }

  private async followWorkbench(): Promise<void> {
    this.isRefreshDue = false
    const preferences = await ask(this.workbench, 'preferences.get', {}).catch(() => undefined)
    if (preferences && nativeTheme.themeSource !== preferences.theme) nativeTheme.themeSource = preferences.theme
    const recent = await this.recent.list()
    // Replacing a menu closes it under the pointer.
    if (JSON.stringify(recent) === this.shownRecent) return
    this.shownRecent = JSON.stringify(recent)
    setMenus(this.actions, recent)
  }

  private async newProject(): Promise<void> {
    try {
      showWindow(routes.project((await ask(this.workbench, 'projects.create', { name: 'Untitled' })).id))
    } catch (error) {
      showFailure('Leakpath cannot create a project', error)
    }
  }
}
