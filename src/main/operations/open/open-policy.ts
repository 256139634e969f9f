import { InputError } from '../../../shared/api/input-error'
import type { PolicyKind } from '../../../shared/api/question'
import type { Source } from '../../../shared/language/span'
import type { Policy } from '../../families/policy'
import type { InputFile } from '../../input/file'
import { type FileKind, KIND_NAMES, type Recognised, recognise } from './recognise'

/** Files that together are one policy, sorted by what they are. */
export interface Identified {
  readonly kind: Exclude<FileKind, 'table'>
  readonly first: InputFile
  readonly sources: readonly Source[]
  /** They add to the start state. */
  readonly tables: readonly InputFile[]
}

/** Opens files that together are one policy. Their kind is found from their content. */
export async function openPolicy(files: readonly InputFile[]): Promise<Policy> {
  return (await prepareToOpen(files))()
}

/** Loads only the importer that the files need, and leaves the long part, reading them, to the caller. */
export async function prepareToOpen(files: readonly InputFile[]): Promise<() => Policy> {
  const identified = identify(files)
  const { kind, first, sources, tables } = identified
  if (tables.length > 0) {
    const { openFilled } = await import('./tables')
    return () => openFilled(identified)
  }
  switch (kind) {
    case 'acm': {
      const { openAcm } = await import('../../families/acm/open')
      return () => openAcm(sources)
    }
    case 'arbac': {
      const { openArbac } = await import('../../families/arbac/open')
      return () => openArbac(sources[0] as Source)
    }
    case 'compiled': {
      const { openCompiledPolicy } = await import('../../families/selinux/open')
      return () => openCompiledPolicy(first)
    }
    default: {
      const cleaned = sources.map(({ name, text }) => ({ name, bytes: Buffer.from(text) }))
      const { openSourcePolicy } = await import('../../families/selinux/open')
      return () => openSourcePolicy(cleaned, kind)
    }
  }
}

/** Refuses foreign files as `openPolicy` does, but not a policy that has errors in it. */
export function policyKind(files: readonly InputFile[]): PolicyKind {
  const { kind } = identify(files)
  return kind === 'acm' || kind === 'arbac' ? kind : 'selinux'
}

export function identify(files: readonly InputFile[]): Identified {
  const all = files.map(recognise)
  const tables = all.filter(({ kind }) => kind === 'table').map(({ file }) => file)
  const parts = all.filter(({ kind }) => kind && kind !== 'table')
  const [first, second] = parts
  const blank = all.find((each) => !each.kind && !isHarmless(each, first?.kind))
  if (blank) throw new InputError(`${blank.file.name} ${blank.text.trim() ? 'holds only comments' : 'is empty'}.`)
  if (!first?.kind || first.kind === 'table') {
    const advice = 'It gives a start state: open it together with an .acm model or an ARBAC policy.'
    throw new InputError(
      tables[0] ? `${tables[0].name} is a table, not a policy or a model. ${advice}` : 'No file was given.',
    )
  }

  const { kind } = first
  const takesTables = kind === 'acm' || kind === 'arbac'
  const other = all.find((each) => each.kind && each.kind !== kind && !(each.kind === 'table' && takesTables))
  if (other?.kind) {
    const advice = other.kind === 'table' ? 'Tables go with .acm models and ARBAC policies' : 'Open one kind at a time'
    throw new InputError(
      `${first.file.name} is ${KIND_NAMES[kind]} but ${other.file.name} is ${KIND_NAMES[other.kind]}. ${advice}.`,
    )
  }
  if (second && (kind === 'compiled' || kind === 'arbac')) {
    throw new InputError(`${first.file.name} and ${second.file.name} are each a whole policy. Open one at a time.`)
  }
  return { kind, first: first.file, sources: parts.map(({ file, text }) => ({ name: file.name, text })), tables }
}

/** Android ships empty CIL files. Anywhere else, an empty file or foreign comments may be a lost part of the policy. */
function isHarmless({ text }: Recognised, beside: FileKind | undefined): boolean {
  return beside === 'cil' || (beside !== undefined && text.trim() !== '' && !/^[ \t]*[;#]/m.test(text))
}
