import { dialog, Menu, type MenuItemConstructorOptions } from 'electron'
import { routes } from '../../../shared/api/routes'
import { showWindow } from './window'

export function installMenu(openFiles: (paths: string[]) => Promise<void>): void {
  const isMac = process.platform === 'darwin'
  // No filter: a policy's kind is found from its content, and compiled ones have no fixed extension.
  async function chooseFiles(): Promise<void> {
    const { canceled, filePaths } = await dialog.showOpenDialog({ properties: ['openFile', 'multiSelections'] })
    if (!canceled) await openFiles(filePaths)
  }
  const template: MenuItemConstructorOptions[] = [
    {
      label: '&File',
      submenu: [
        { label: 'Open…', accelerator: 'CmdOrCtrl+O', click: chooseFiles },
        { label: 'All Projects', accelerator: 'CmdOrCtrl+Shift+H', click: () => showWindow(routes.home) },
        { type: 'separator' },
        { role: isMac ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    { role: 'viewMenu' },
    { role: 'windowMenu' },
  ]
  Menu.setApplicationMenu(Menu.buildFromTemplate(isMac ? [{ role: 'appMenu' }, ...template] : template))
}
