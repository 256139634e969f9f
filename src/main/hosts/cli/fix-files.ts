import { existsSync, lstatSync, realpathSync } from 'node:fs'
import { dirname, isAbsolute, join, relative, sep } from 'node:path'
import { InputError } from '../../../shared/api/input-error'
import type { RunOptions } from '../../../shared/api/question'
import { type Fix, fixFileName } from '../../../shared/api/repair'
import type { Unknown } from '../../../shared/api/result'
import { inWords } from '../../../shared/reports/words'
import type { Policy } from '../../families/policy'
import type { GivenFile } from '../../input/file'
import { type MadeFix, makeFix } from '../../operations/repair/make-fix'
import { isOpen, secondsSinceWorkBegan, supervise } from './supervise'
import { printError } from './terminal'
import { type OutputFile, writeFiles } from './write-files'

const REASONS: Partial<Record<Unknown['reason'], string>> = {
  time: 'the time ran out',
  memory: 'the memory ran out',
  cancelled: 'the run was stopped',
}

interface Saving {
  readonly policy: Policy
  readonly files: readonly GivenFile[]
  /** Those of the whole command. What the search has used of the time is taken off. */
  readonly options: RunOptions
}

class Stopped extends Error {
  constructor(readonly unknown: Unknown) {
    super()
  }
}

function isWithin(folder: string, path: string): boolean {
  const near = relative(folder, path)
  return near.split(sep)[0] !== '..' && !isAbsolute(near)
}

/**
 * The folder in which a patch to the file applies, and the file's path from there. `patch` and `git apply` refuse a path
 * that leads out of their folder or through a link, so a file elsewhere goes by the folder that holds all such files.
 */
function placeInPatch(name: string, files: readonly GivenFile[]): { root?: string; path: string } {
  if (!existsSync(name)) return { path: name }
  const [here, real] = [realpathSync('.'), realpathSync(name)]
  const from = (root: string): string => relative(root, real).split(sep).join('/')
  if (isWithin(here, real)) return { path: from(here) }
  const folders = files
    .filter((file) => existsSync(file.name) && !isWithin(here, realpathSync(file.name)))
    .flatMap((file) => [dirname(realpathSync(file.name)), ...(file.folder ? [realpathSync(file.folder)] : [])])
  let root = dirname(real)
  while (root !== dirname(root) && !folders.every((each) => isWithin(root, each))) root = dirname(root)
  return { root, path: from(root) }
}

/** Each long stage runs under the command's budgets, and throws `Stopped` at an overrun or Ctrl-C. */
async function madeWithinBudget({ question }: Fix, { policy, files, options }: Saving): Promise<MadeFix> {
  const left = (): RunOptions => ({ ...options, timeoutSeconds: options.timeoutSeconds - secondsSinceWorkBegan() })
  const stop = (unknown: Unknown): never => {
    throw new Stopped(unknown)
  }
  const watched = async <Result>(stage: (opened: Policy) => Result): Promise<Awaited<Result>> =>
    left().timeoutSeconds > 0
      ? await supervise(files, left(), stage, stop)
      : stop({ reason: 'time', covered: [], advice: 'Allow more time with --timeout.' })
  // A search that was ended from outside may have left the policy's caches half filled.
  const sound = isOpen(files) ? policy : await watched((opened) => opened)
  const advice = new Set<string>()
  const pathOf = (name: string): string => {
    const { root, path } = placeInPatch(name, files)
    if (root) advice.add(`${name} is outside this folder, so apply the patch in ${root}.`)
    if (!existsSync(name)) advice.add(`No file is called ${name}, so name yours when you apply it: patch FILE PATCH`)
    return path
  }
  const made = await makeFix(sound, { files, question, options: left() }, pathOf, watched)
  if (made.unknown && REASONS[made.unknown.reason]) stop(made.unknown)
  return { ...made, notes: [...made.notes, ...advice] }
}

/**
 * Writes each fix in each of its forms, as `fix-1.patch` and so on. False where a budget ran out before all were checked:
 * those that were are still written.
 */
export async function saveFixes(folder: string, fixes: readonly Fix[], saving: Saving): Promise<boolean> {
  const outputs: OutputFile[] = []
  const notes: string[] = []
  let isComplete = true
  for (const [at, fix] of fixes.entries()) {
    try {
      const { files, notes: own } = await madeWithinBudget(fix, saving)
      for (const { name, text } of files)
        outputs.push({ path: join(folder, fixFileName(`fix-${at + 1}`, name)), content: text })
      if (files.length === 0) notes.push(`Fix ${at + 1} cannot be saved as a file.`)
      notes.push(...own.map((note) => `Fix ${at + 1}: ${note}`))
    } catch (error) {
      if (!(error instanceof Stopped)) throw error
      const unsaved = fixes.map((_, each) => String(each + 1)).slice(at)
      const subject = unsaved.length > 1 ? `Fixes ${inWords(unsaved)} were` : `Fix ${unsaved[0]} was`
      const { reason, advice } = error.unknown
      notes.push(`${subject} not saved: ${REASONS[reason]} before the changed files were checked. ${advice}`)
      isComplete = false
      break
    }
  }
  const taken = outputs.find(({ path }) => isTaken(path))
  if (taken) throw new InputError(`Cannot write ${taken.path}: a file is in the way. Name another folder.`)
  writeFiles(outputs)
  for (const line of [...outputs.map(({ path }) => `Wrote ${path}`), ...notes]) printError(line)
  return isComplete
}

/** A link that leads nowhere counts, and so does a file in the place of the folder. */
function isTaken(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false }) !== undefined
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ENOTDIR'
  }
}
