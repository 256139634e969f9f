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
import type { Unknown } from '../../../shared/api/result'
import type { Policy } from '../../families/policy'
import type { FileEdit, Remedy } from '../../families/rulebook'
import type { InputFile } from '../../input/file'
import { prepareToOpen } from '../open/open-policy'
import { secretLineFinder } from '../open/secrets'
import { SharedBudget } from '../shared-budget'
import { edited, type FilePatch, patchFor } from './patch'

/** A rule may be written more than once, and each round takes out one of its places. */
const MOST_ROUNDS = 6

export interface FixRequest {
  readonly files: readonly InputFile[]
  /** The question with the cuts made. All its cuts are to be made for good, those that it was asked with too. */
  readonly question: Question
  /** The part of those cuts that only describes the running system, such as a project's booleans. It is not made. */
  readonly settings?: Question
  /** The cuts are not meant to make the question safe. The changed files must then only lack what was cut. */
  readonly isPartial?: boolean
  readonly options: RunOptions
}

export interface MadeFix extends FixForms {
  /** All the policy's files with the fix made, and the question to ask of them. */
  fixed?: { files: InputFile[]; question: Question }
  /** Why the changed files were found neither safe nor unsafe. */
  unknown?: Unknown
}

/** Runs one long stage of the work, and may end it from outside by throwing. */
export type Watch = <Result>(stage: () => Result) => Promise<Awaited<Result>>

type Checked = Pick<MadeFix, 'fixed' | 'unknown'> & { refusal?: string }

/** Several fixes change the same file, and finding its secrets takes as long as opening it. */
const secretLines = new WeakMap<InputFile, ReadonlySet<number>>()

function remedyOf(policy: Policy, cuts: readonly Cut[]): Remedy {
  return policy.rulebook().remedy?.(cuts, (cut) => policy.locate?.(cut)) ?? {}
}

export function cutsToMake({ question, settings = {} }: Pick<FixRequest, 'question' | 'settings'>): Cut[] {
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
  watch: Watch = (stage) => Promise.resolve(stage()),
): Promise<MadeFix> {
  const budget = SharedBudget.skippingGaps({ ...request.options, shortest: false })
  const {
    edits = [],
    additions = [],
    files = [],
    notes = [],
  } = await watch(() => remedyOf(policy, cutsToMake(request)))
  const inPlace: Checked = edits.length > 0 ? await editAndCheck(request, edits, budget, watch) : {}
  const added = inPlace.fixed ? [] : additions.map((each) => addedFile(request.files, each))
  const { refusal, ...checked } =
    added.length > 0
      ? await editAndCheck({ ...request, files: [...request.files, ...added] }, [], budget, watch)
      : inPlace
  const made = {
    files: [...files],
    isEditable: !!checked.fixed,
    notes: [...notes, ...(refusal ? [refusal] : [])],
    ...checked,
  }
  if (!checked.fixed || added.length > 0) return made
  const patch = await patchBetween(request.files, checked.fixed.files, pathOf, watch)
  if (patch) made.files.unshift({ name: '.patch', title: 'Patch', text: patch.text })
  else
    made.notes.push(
      'There is no patch, since the file is not saved as UTF-8, or a secret or a dropped value is on the same line.',
    )
  if (patch?.lacksContext)
    made.notes.push(
      'The patch shows no lines around its changes, since they hold a secret or were dropped from a large listing. git apply needs --unidiff-zero for it.',
    )
  return made
}

async function patchBetween(
  before: readonly InputFile[],
  after: readonly InputFile[],
  pathOf: (name: string) => string,
  watch: Watch,
): Promise<FilePatch | undefined> {
  const patches: FilePatch[] = []
  for (const [at, file] of before.entries()) {
    if (after[at] === file) continue
    const hidden = secretLines.get(file) ?? (await watch(await watch(() => secretLineFinder(file))))
    secretLines.set(file, hidden)
    const patch = await watch(() => patchFor(file, after[at] as InputFile, pathOf(file.name), hidden))
    if (!patch) return undefined
    patches.push(patch)
  }
  return { text: patches.map(({ text }) => text).join(''), lacksContext: patches.some((each) => each.lacksContext) }
}

/** The edited files count only once they have been opened and found safe. Otherwise this says why they do not. */
async function editAndCheck(
  request: FixRequest,
  first: readonly FileEdit[],
  budget: SharedBudget,
  watch: Watch,
): Promise<Checked> {
  const { files: original, settings = {} } = request
  const question = withOnlyCuts(request.question, cutsOf(settings))
  const rules = cutsToMake(request).filter(({ kind }) => kind === 'rule')
  const editsLeftIn = (policy: Policy): readonly FileEdit[] => {
    const left = rules.filter(({ name }) => policy.rulebook().has(name))
    return (left.length > 0 && remedyOf(policy, left).edits) || []
  }
  let [files, edits] = [[...original], first]
  try {
    for (let round = 1; ; round++) {
      files = await watch(() =>
        files.map((file) => (edits.some((edit) => edit.file === file.name) ? edited(file, edits) : file)),
      )
      const policy = await watch(await watch(() => prepareToOpen(files)))
      edits = round < MOST_ROUNDS ? await watch(() => editsLeftIn(policy)) : []
      if (edits.length > 0) continue
      const asked = await watch(() => policy.rulebook().afterFix?.(question) ?? question)
      if (request.isPartial && !rules.some(({ name }) => policy.rulebook().has(name)))
        return { fixed: { files, question: asked } }
      const { verdict, unknown } = await watch(() => budget.decide(policy, asked))
      if (verdict === 'safe') return { fixed: { files, question: asked } }
      const refusal = `The policy's text cannot be fixed for you: with the cuts made where they are written, the answer is ${verdict}.`
      return { refusal, ...(unknown && { unknown }) }
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    return { refusal: `The policy's text cannot be fixed for you, since it would no longer be read: ${error.message}` }
  }
}
