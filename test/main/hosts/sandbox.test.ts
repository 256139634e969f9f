import { expect, onTestFinished, test, vi } from 'vitest'
import { sandboxRefusal } from '../../../src/main/hosts/sandbox'
import { launch } from './electron/launch'

function refusal(settings: Record<string, string>, isRoot = false) {
  return Object.values(sandboxRefusal('/opt/a [b]/electron', isRoot, (name) => settings[name]) ?? {}).join('. ')
}

test('a refused sandbox is traced to its setting', () => {
  expect(refusal({ 'kernel.apparmor_restrict_unprivileged_userns': '1' })).toMatch(
    /^AppArmor.*profile leakpath "\/opt\/a \\\[b\\\]\/electron" flags=\(unconfined\) \{\n {2}userns,/s,
  )
  expect(refusal({ 'user.max_user_namespaces': '0' })).toContain('sysctl user.max_user_namespaces=')
  expect(refusal({}, true)).toContain('as root')
  expect(refusal({ 'kernel.apparmor_restrict_unprivileged_userns': '0', 'user.max_user_namespaces': '9' })).toBe('')
})

test('an AppImage that has lost its sandbox shows no page unless the user agrees', async () => {
  vi.stubEnv('APPIMAGE', '/home/a/Leakpath.AppImage')
  onTestFinished(() => void vi.unstubAllEnvs())
  const refused = launch({ files: ['--no-sandbox'] })
  await expect.poll(() => refused.app.quit).toHaveBeenCalled()
  expect(refused.windows).toEqual([])

  const agreed = launch({ files: ['--no-sandbox'] })
  agreed.dialog.showMessageBoxSync.mockReturnValueOnce(1)
  await agreed.page()

  const sandboxed = launch()
  await sandboxed.page()
  expect(sandboxed.dialog.showMessageBoxSync).not.toHaveBeenCalled()
})
