import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { PATIENTLY, samplePath } from '../../../support/workbench'
import { launch } from './launch'

function expectRecent(desktop: ReturnType<typeof launch>, labels: string[]) {
  const listed = () => desktop.item('Open Recent').submenu.flatMap(({ label }) => label ?? [])
  return expect.poll(listed, PATIENTLY).toEqual([...labels, 'Clear Menu'])
}

test.for([
  ['linux', ['&File', 'editMenu', '&View', '&Go', '&Help']],
  ['win32', ['&File', 'editMenu', '&View', '&Go', '&Help']],
  ['darwin', ['appMenu', '&File', 'editMenu', '&View', '&Go', 'windowMenu']],
] as const)('the menu bar on %s has its usual shape, and each shortcut once', async ([platform, titles]) => {
  const { page, menu, menuItems } = launch({ platform })
  await page()
  expect(menu().map(({ role, label }) => role ?? label)).toEqual(titles)
  expect(menuItems().some(({ role }) => role === 'quit')).toBe(platform !== 'darwin')
  const shortcuts = menuItems().flatMap(({ accelerator }) => accelerator ?? [])
  expect(shortcuts).toEqual([...new Set(shortcuts)])
  expect(shortcuts).toEqual(expect.arrayContaining(['CmdOrCtrl+N', 'CmdOrCtrl+O']))
})

test('New Project, Open and All Projects lead to their screens', async () => {
  const { page, item, dialog, app } = launch()
  const { window, shows, call } = await page()
  item('New Project').click()
  await shows('/projects/1')
  await item('Open…').click()
  expect(await call('projects.list')).toHaveLength(1)
  dialog.showOpenDialog.mockResolvedValueOnce({ canceled: false, filePaths: [samplePath('payroll.acm')] })
  item('Open…').click()
  await shows('/projects/2')
  expect(dialog.showOpenDialog.mock.lastCall[0]).toBe(window)
  expect(app.addRecentDocument.mock.calls).toEqual([[samplePath('payroll.acm')]])
  item('All Projects').click()
  await shows('/')
})

test('Back and Forward go where there is history, also by the mouse’s buttons', async () => {
  const { page, item } = launch()
  const { window } = await page()
  const { canGoToOffset, goToOffset } = window.webContents.navigationHistory
  item('Forward').click()
  window.emit('app-command', {}, 'browser-backward')
  canGoToOffset.mockReturnValue(false)
  item('Back').click()
  expect(goToOffset.mock.calls).toEqual([[1], [-1]])
})

test('recent projects are those last shown, and last through a restart until they are cleared', async () => {
  const first = launch()
  const { call, go, shows } = await first.page()
  await shows('/')
  for (const name of ['R&D', 'Never shown', 'x'.repeat(100)]) await call('projects.create', { name })
  const long = `${'x'.repeat(59)}…`
  go('/projects/1/model')
  go('/projects/3')
  go('/projects/99')
  await expectRecent(first, [long, 'R&&D'])
  first.app.quit()

  const second = launch({ db: first.db, userData: first.userData, platform: 'darwin' })
  const page = await second.page()
  second.item('R&D').click()
  await page.shows('/projects/1')
  await expectRecent(second, ['R&&D', long])
  expect(second.app.dock.setMenu.mock.lastCall[0].items.map(({ label }) => label)).toEqual(['R&&D', long])
  second.item('Clear Menu').click()
  await expectRecent(second, [])
  expect([second.item('Clear Menu').enabled, second.app.clearRecentDocuments.mock.calls]).toEqual([false, [[]]])
})

test('the recent list follows a project that is renamed, deleted and restored', async () => {
  const desktop = launch()
  const { call, go } = await desktop.page()
  const { id: projectId } = await call('projects.create', { name: 'Draft' })
  go(`/projects/${projectId}`)
  await expectRecent(desktop, ['Draft'])
  await call('projects.update', { projectId, name: 'Audit', notes: '' })
  await expectRecent(desktop, ['Audit'])
  await call('projects.delete', { projectId })
  await expectRecent(desktop, [])
  await call('projects.restore', { projectId })
  await expectRecent(desktop, ['Audit'])
})

test('the recent list holds ten, none from another database, and survives a damaged file', async () => {
  const first = launch()
  const { call, go } = await first.page()
  const names = [...'abcdefghijkl']
  for (const name of names) go(`/projects/${(await call('projects.create', { name })).id}`)
  await expectRecent(first, names.slice(2).reverse())

  const other = launch({ userData: first.userData })
  const page = await other.page()
  for (const name of ['one', 'two']) await page.call('projects.create', { name })
  page.go('/projects/2')
  await expectRecent(other, ['two'])

  writeFileSync(join(first.userData, 'recent-projects.json'), '[{"id":')
  const damaged = launch({ db: first.db, userData: first.userData })
  await damaged.page()
  await expectRecent(damaged, [])
})

test('a right click offers what the text allows', async () => {
  const { page, popups } = launch()
  const { webContents } = (await page()).window
  for (const [isEditable, canCopy] of [
    [false, false],
    [false, true],
    [true, false],
  ]) {
    webContents.emit('context-menu', {}, { isEditable, editFlags: { canCopy, canCut: canCopy, canPaste: isEditable } })
  }
  const enabled = popups.map((items) => items.filter((item) => item.enabled).map(({ role }) => role))
  expect(enabled).toEqual([['copy'], ['paste']])
})
