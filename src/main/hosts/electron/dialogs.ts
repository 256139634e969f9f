import { BrowserWindow, dialog } from 'electron'
import { toFailure } from '../../workbench/failure'
import { sandboxRefusal } from '../sandbox'

/** Unlike `showErrorBox`, this lets runs be saved while the message is on screen. */
export function showFailure(message: string, error: unknown): void {
  const [window] = BrowserWindow.getAllWindows()
  const options = { type: 'error', message, detail: toFailure(error).message } as const
  void (window ? dialog.showMessageBox(window, options) : dialog.showMessageBox(options))
}

/** No filter: a policy's kind is found from its content, and compiled ones have no fixed extension. */
export async function chooseFiles(window: BrowserWindow): Promise<string[]> {
  const { canceled, filePaths } = await dialog.showOpenDialog(window, {
    title: 'Open a Policy or Project',
    properties: ['openFile', 'multiSelections'],
  })
  return canceled ? [] : filePaths
}

/** Synchronous, since Electron wants the answer before its event returns. */
export function confirmDiscard(window: BrowserWindow): boolean {
  const choice = dialog.showMessageBoxSync(window, {
    type: 'warning',
    message: 'Your latest edits are not saved.',
    buttons: ['Keep Editing', 'Discard Edits'],
    defaultId: 0,
    cancelId: 0,
  })
  return choice === 1
}

export async function confirmReload(window: BrowserWindow, reason: string): Promise<boolean> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'error',
    message: 'The window has stopped working.',
    detail: `Projects and runs are not affected. Its process ended with the reason “${reason}”.`,
    buttons: ['Reload', 'Close'],
    defaultId: 0,
    cancelId: 1,
  })
  return response === 0
}

export function confirmNoSandbox(appImage: string): boolean {
  const refusal = sandboxRefusal(appImage)
  const detail = refusal
    ? `${refusal.cause}. ${refusal.remedy}`
    : 'It was started with --no-sandbox. The AppImage adds that by itself where `unshare -Ur true` fails.'
  const choice = dialog.showMessageBoxSync({
    type: 'warning',
    title: 'Leakpath',
    message: 'Leakpath would run without Chromium’s sandbox.',
    detail,
    buttons: ['Quit', 'Run Without the Sandbox'],
    defaultId: 0,
    cancelId: 0,
  })
  return choice === 1
}
