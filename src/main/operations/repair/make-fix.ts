import { InputError } from '../../../shared/api/input-error'
import type { Question, RunOptions } from '../../../shared/api/question'
import {
  type Cut,
  cutKey,
  cutsOf,
  type FixFile,
  type FixForms,
  fixFileName,
  withOnlyCuts,
} from '../../../shared/api/repair'
import type { Policy } from '../../families/policy'
import type { FileEdit, Remedy } from '../../families/rulebook'
import type { InputFile } from '../../input/file'
import { openPolicy } from '../open/open-policy'
import { SharedBudget } from '../shared-budget'
import { edited, patchBetween } from './patch'

/** A rule may be written more than once, and each round takes out one of its places. */
const MOST_ROUNDS = 6

export interface FixRequest {
  readonly files: readonly InputFile[]
  /** The question with the cuts made. All its cuts are to be made for good, those that it was asked with too. */
  readonly question: Question
  /** The part of those cuts that only describes the running system, such as a project's booleans. It is not made. */
  readonly settings?: Question
  readonly options: RunOptions
}

export interface MadeFix extends FixForms {
  /** All the policy's files with the fix made, and the question to ask of them. */
  mended?: { files: InputFile[]; question: Question }
}

function remedyOf(policy: Policy, cuts: readonly Cut[]): Remedy {
  return policy.rulebook().remedy?.(cuts, (cut) => policy.locate?.(cut)) ?? {}
}

function cutsToMake({ question, settings = {} }: FixRequest): Cut[] {
  const given = new Set(cutsOf(settings).map(cutKey))
  return cutsOf(question).filter((cut) => !given.has(cutKey(cut)))
}

/** Numbered, since the policy may have the files of earlier fixes. */
function addedFile(files: readonly InputFile[], { name: ending, text }: Omit<FixFile, 'title'>): InputFile {
  for (let number = 1; ; number++) {
    const name = fixFileName(`fix-${number}`, ending)
    if (!files.some((file) => file.name === name)) return { name, bytes: Buffer.from(text) }
  }
}

/** A fix in each form that the family has for it. The files' names are endings. `pathOf` names a file in the patch. */
export async function makeFix(
  policy: Policy,
  request: FixRequest,
  pathOf: (name: string) => string = String,
): Promise<MadeFix> {
  const { edits = [], additions = [], files = [], notes = [] } = remedyOf(policy, cutsToMake(request))
  const added = edits.length > 0 ? [] : additions.map((each) => addedFile(request.files, each))
  const outcome =
    edits.length + added.length > 0 ? await mend({ ...request, files: [...request.files, ...added] }, edits) : undefined
  if (typeof outcome !== 'object')
    return { files: [...files], isEditable: false, notes: [...notes, ...(outcome ? [outcome] : [])] }
  if (added.length > 0) return { files: [...files], isEditable: true, notes: [...notes], mended: outcome }
  const patch = await patchBetween(request.files, outcome.files, pathOf)
  return {
    files: [...(patch ? [{ name: '.patch', title: 'Patch', text: patch }] : []), ...files],
    isEditable: true,
    notes: [
      ...notes,
      ...(patch ? [] : ['There is no patch, since the file is not saved as UTF-8, or a secret is on the same line.']),
    ],
    mended: outcome,
  }
}

/** The edited files count only once they have been opened and found safe. Otherwise this says why they do not. */
async function mend(request: FixRequest, first: readonly FileEdit[]): Promise<MadeFix['mended'] | string> {
  const { files: original, settings = {}, options } = request
  const question = withOnlyCuts(request.question, cutsOf(settings))
  const rules = cutsToMake(request).filter(({ kind }) => kind === 'rule')
  let [files, edits] = [[...original], first]
  try {
    for (let round = 1; ; round++) {
      files = files.map((file) => (edits.some((edit) => edit.file === file.name) ? edited(file, edits) : file))
      const policy = await openPolicy(files)
      const left = rules.filter(({ name }) => policy.rulebook().has(name))
      edits = (left.length > 0 && round < MOST_ROUNDS && remedyOf(policy, left).edits) || []
      if (edits.length > 0) continue
      const asked = policy.rulebook().afterFix?.(question) ?? question
      const { verdict } = new SharedBudget({ ...options, shortest: false }).decide(policy, asked)
      if (verdict === 'safe') return { files, question: asked }
      return `The policy's text cannot be mended for you: with the cuts made where they are written, the answer is ${verdict}.`
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    return `The policy's text cannot be mended for you, since it would no longer be read: ${error.message}`
  }
}
