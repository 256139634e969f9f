import { execFileSync } from 'node:child_process'
import { realpathSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import type { TestContext } from 'vitest'
import { needProgram, ROOT } from '../../../support/needs'
import { testPath } from '../../../support/test-folder'

/** Gives environments in which a process meets a fault at its nth operation on the files beside a database. */
export function faultyDisk(context: TestContext) {
  if (process.platform !== 'linux') context.skip('Linux’s LD_PRELOAD is missing')
  const library = testPath('faulty-disk.so')
  const source = join(ROOT, 'test/fixtures/faulty-disk.c')
  execFileSync(needProgram(context, 'cc'), ['-shared', '-fPIC', '-o', library, source, '-ldl'])
  const flag = `${library}.full`
  const fill = () => writeFileSync(flag, '')
  fill()
  const env = (fault: 'kill' | 'full', db: string, operation: number) => ({
    LD_PRELOAD: library,
    FAULT: fault,
    FAULT_FOLDER: realpathSync(dirname(db)),
    FAULT_AT: String(operation),
    FAULT_WHILE: flag,
  })
  return { env, fill, makeRoom: () => rmSync(flag) }
}
