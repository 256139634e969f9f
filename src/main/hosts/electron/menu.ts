import { app, Menu, type MenuItemConstructorOptions } from 'electron'
import { routes } from '../../../shared/api/routes'
import type { RecentProject } from './recent-projects'
import { goInHistory, showWindow } from './window'

type Item = MenuItemConstructorOptions

const LONGEST_LABEL = 60
const SEPARATOR: Item = { type: 'separator' }
const isMac = process.platform === 'darwin'

export interface MenuActions {
  newProject(): void
  openFiles(): void
  clearRecent(): void
}

/** In a label, `&` marks the access key and a tab starts the shortcut. */
function labelFor(name: string): string {
  const characters = [...name.replace(/\s+/g, ' ')]
  const shortened = characters.length > LONGEST_LABEL ? [...characters.slice(0, LONGEST_LABEL - 1), '…'] : characters
  return shortened.join('').replaceAll('&', '&&')
}

function fileMenu(actions: MenuActions, projects: readonly Item[]): Item[] {
  const clear: Item = { label: 'Clear Menu', enabled: projects.length > 0, click: actions.clearRecent }
  return [
    { label: '&New Project', accelerator: 'CmdOrCtrl+N', click: actions.newProject },
    { label: '&Open…', accelerator: 'CmdOrCtrl+O', click: actions.openFiles },
    { label: 'Open &Recent', submenu: projects.length > 0 ? [...projects, SEPARATOR, clear] : [clear] },
    SEPARATOR,
    { role: 'close' },
    ...(isMac ? [] : [{ role: 'quit' } as const]),
  ]
}

function viewMenu(): Item[] {
  const forDevelopers: Item[] = [SEPARATOR, { role: 'reload' }, { role: 'toggleDevTools' }]
  return [
    { role: 'resetZoom' },
    // The role's own shortcut needs Shift on most keyboards.
    { role: 'zoomIn', accelerator: 'CmdOrCtrl+=' },
    { role: 'zoomIn', visible: false },
    { role: 'zoomOut' },
    SEPARATOR,
    { role: 'togglefullscreen' },
    ...(app.isPackaged ? [] : forDevelopers),
  ]
}

function goMenu(): Item[] {
  return [
    { label: '&Back', accelerator: isMac ? 'Cmd+[' : 'Alt+Left', click: () => goInHistory(-1) },
    { label: '&Forward', accelerator: isMac ? 'Cmd+]' : 'Alt+Right', click: () => goInHistory(1) },
    SEPARATOR,
    { label: 'All &Projects', accelerator: 'CmdOrCtrl+Shift+H', click: () => showWindow(routes.home) },
  ]
}

export function setMenus(actions: MenuActions, recent: readonly RecentProject[]): void {
  const projects = recent.map(({ id, name }) => ({
    label: labelFor(name),
    click: () => showWindow(routes.project(id)),
  }))
  const common: Item[] = [
    { label: '&File', submenu: fileMenu(actions, projects) },
    { label: '&Edit', role: 'editMenu' },
    { label: '&View', submenu: viewMenu() },
    { label: '&Go', submenu: goMenu() },
  ]
  const template: Item[] = isMac
    ? [{ role: 'appMenu' }, ...common, { role: 'windowMenu' }]
    : [...common, { label: '&Help', submenu: [{ role: 'about' }] }]
  Menu.setApplicationMenu(Menu.buildFromTemplate(template))
  app.dock?.setMenu(Menu.buildFromTemplate(projects))
}
