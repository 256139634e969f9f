import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { LEAKPATH, scratchFolder } from '../../../support/cli'

test('serve prints a URL that works, and Ctrl-C ends it cleanly', async () => {
  const child = spawn(process.execPath, [LEAKPATH, 'serve', '--json', '--db', join(scratchFolder(), 'a.db')])
  onTestFinished(() => void child.kill())
  const { url } = JSON.parse(String(await once(child.stdout, 'data')))
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\//)
  expect((await fetch(url, { redirect: 'manual' })).status).toBeLessThan(400)
  child.kill('SIGINT')
  expect(await once(child, 'close')).toEqual([0, null])
})

test('serve ends with one line when nothing reads its address', async () => {
  const child = spawn(process.execPath, [LEAKPATH, 'serve', '--db', join(scratchFolder(), 'a.db')])
  onTestFinished(() => void child.kill())
  child.stdout.destroy()
  const [errors, [code]] = await Promise.all([child.stderr.toArray(), once(child, 'close')])
  expect([code, errors.join('')]).toEqual([2, expect.stringMatching(/^Nothing reads the output.*\n$/)])
})
