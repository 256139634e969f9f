import { mkdirSync, writeFileSync } from 'node:fs'
import { basename, join, relative, sep } from 'node:path'
import { InputError } from '../../../shared/api/input-error'
import type { RunOptions } from '../../../shared/api/question'
import { type Fix, fixFileName } from '../../../shared/api/repair'
import type { Policy } from '../../families/policy'
import type { InputFile } from '../../input/file'
import { makeFix } from '../../operations/repair/make-fix'
import { printError } from './terminal'

/** `patch` refuses a path that leads out of the folder in which it is run. */
function pathInPatch(name: string): string {
  const parts = relative('.', name).split(sep)
  return parts[0] === '..' ? basename(name) : parts.join('/')
}

/** Writes each fix in each of its forms, as `fix-1.patch` and so on. */
export async function saveFixes(
  folder: string,
  fixes: readonly Fix[],
  { policy, files, options }: { policy: Policy; files: readonly InputFile[]; options: RunOptions },
): Promise<void> {
  for (const [at, { question }] of fixes.entries()) {
    const made = await makeFix(policy, { files, question, options }, pathInPatch)
    for (const { name, text } of made.files) {
      const path = join(folder, fixFileName(`fix-${at + 1}`, name))
      try {
        mkdirSync(folder, { recursive: true })
        writeFileSync(path, text, { flag: 'wx' })
      } catch (error) {
        const isTaken = (error as NodeJS.ErrnoException).code === 'EEXIST'
        throw new InputError(
          `Cannot write ${path}: ${isTaken ? 'a file is in the way. Name another folder' : (error as Error).message}.`,
        )
      }
      printError(`Wrote ${path}`)
    }
    if (made.files.length === 0) printError(`Fix ${at + 1} cannot be saved as a file.`)
    for (const note of made.notes) printError(`Fix ${at + 1}: ${note}`)
  }
}
