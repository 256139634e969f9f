import { EventEmitter } from 'node:events'
import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { PATIENTLY } from '../../../support/workbench'
import { launch } from './launch'
import { isPrevented } from './stand-in'

test('the window asks Electron to keep its state, which needs a name', async () => {
  const { window } = await launch().page()
  expect(window.options).toMatchObject({ name: 'workbench', windowStatePersistence: true })
})

test('closing the window quits, except on macOS, where the Dock opens it again', async () => {
  const linux = launch()
  const { window } = await linux.page()
  window.destroy()
  expect(linux.app.quit).toHaveBeenCalled()

  const mac = launch({ platform: 'darwin' })
  const first = await mac.page()
  first.window.destroy()
  mac.app.emit('activate')
  await (await mac.page()).shows('/')
  expect(mac.app.quit).not.toHaveBeenCalled()
})

test('closing with unsaved edits asks first', async () => {
  const { page, dialog } = launch()
  const { webContents } = (await page()).window
  const closesAfter = (button: string) => {
    dialog.showMessageBoxSync.mockImplementationOnce((_window, { buttons }) => buttons.indexOf(button))
    return isPrevented(webContents, 'will-prevent-unload')
  }
  expect([closesAfter('Keep Editing'), closesAfter('Discard Edits')]).toEqual([false, true])
})

test('a crashed page is reloaded or closed, as the user says', async () => {
  const { page, dialog, windows } = launch()
  const { window, go, shows } = await page()
  const crash = (button: string) => {
    dialog.showMessageBox.mockImplementationOnce(async (_window, { buttons }) => ({
      response: buttons.indexOf(button),
    }))
    window.webContents.emit('render-process-gone', {}, { reason: 'oom' })
  }
  await shows('/')
  go('/projects/1')
  crash('Reload')
  await shows('/')
  crash('Close')
  await expect.poll(() => windows, PATIENTLY).toEqual([])
})

test('menus and dialogs follow the chosen theme, from the start', async () => {
  const first = launch()
  await (await first.page()).call('preferences.set', { theme: 'dark' })
  await expect.poll(() => first.nativeTheme.themeSource, PATIENTLY).toBe('dark')
  const second = launch({ db: first.db })
  await second.page()
  expect(second.nativeTheme.themeSource).toBe('dark')
})

test('the save dialog opens where the last file went, and a failure is reported', async () => {
  const { page, session, messages } = launch()
  await page()
  function save(state: string) {
    const item = Object.assign(new EventEmitter(), {
      getFilename: () => 'report.html',
      getSavePath: () => '/audits/report.html',
      setSaveDialogOptions: vi.fn(),
    })
    session.defaultSession.emit('will-download', {}, item)
    item.emit('done', {}, state)
    expect(item.setSaveDialogOptions.mock.lastCall[0].title).toBe('Save report.html')
    return item.setSaveDialogOptions.mock.lastCall[0].defaultPath
  }
  const offered = ['cancelled', 'completed', 'interrupted'].map(save)
  expect(offered).toEqual(['/downloads', '/downloads', '/audits'].map((folder) => join(folder, 'report.html')))
  expect(messages()).toEqual([expect.stringContaining('disk may be full')])
})
