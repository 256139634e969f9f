import { InputError } from '../../shared/api/input-error'
import type { PolicyKind } from '../../shared/api/question'
import { isAcm } from '../importers/acm/detect'
import { isArbac } from '../importers/arbac/detect'
import type { InputFile, Policy } from '../importers/policy'
import { isCompiledPolicy, isPolicyModule, sourceLanguage } from '../importers/selinux/detect'
import { decodeText } from '../importers/text'

// Hosts reach the importers only through the workbench.
export { decodeText, type InputFile, type Policy }

const KIND_NAMES = {
  compiled: 'a compiled SELinux policy',
  cil: 'CIL',
  conf: 'a policy.conf',
  acm: 'an .acm model',
  arbac: 'an ARBAC policy',
}

type FileKind = keyof typeof KIND_NAMES

const READABLE = 'Leakpath reads .acm models, ARBAC policies and SELinux policies (compiled, CIL or policy.conf).'

/** By their first bytes, read as Latin-1. */
const FOREIGN_FORMATS = [
  ['\x1f\x8b', 'a gzip archive; unpack it first'],
  ['\xfd7zXZ', 'an xz archive; unpack it first'],
  ['PK\x03\x04', 'a zip archive or an office document'],
  ['\x7fELF', 'a program'],
  ['%PDF', 'a PDF document'],
  ['\x89PNG', 'an image'],
  ['SQLite format', 'a database'],
] as const

interface Recognised {
  readonly file: InputFile
  /** Absent for a file with nothing but comments. */
  readonly kind?: FileKind
  readonly text: string
}

/** Opens files that together are one policy. Their kind is found from their content. */
export async function openPolicy(files: readonly InputFile[]): Promise<Policy> {
  return (await prepareToOpen(files))()
}

/** Loads only the importer that the files need, and leaves the long part, reading them, to the caller. */
export async function prepareToOpen(files: readonly InputFile[]): Promise<() => Policy> {
  const { kind, first, parts } = identify(files)
  const sourceOf = ({ file, text }: Recognised) => ({ name: file.name, text })
  switch (kind) {
    case 'acm': {
      const { openAcm } = await import('../importers/acm/open')
      return () => openAcm(parts.map(sourceOf))
    }
    case 'arbac': {
      const { openArbac } = await import('../importers/arbac/open')
      return () => openArbac(sourceOf(first))
    }
    case 'compiled': {
      const { openCompiledPolicy } = await import('../importers/selinux/open')
      return () => openCompiledPolicy(first.file)
    }
    default: {
      const cleaned = parts.map(({ file, text }) => ({ name: file.name, bytes: Buffer.from(text) }))
      const { openSourcePolicy } = await import('../importers/selinux/open')
      return () => openSourcePolicy(cleaned, kind)
    }
  }
}

/** Refuses foreign files as `openPolicy` does, but not a policy that has errors in it. */
export function policyKind(files: readonly InputFile[]): PolicyKind {
  const { kind } = identify(files)
  return kind === 'acm' || kind === 'arbac' ? kind : 'selinux'
}

function identify(files: readonly InputFile[]): { kind: FileKind; first: Recognised; parts: Recognised[] } {
  const all = files.map(recognise)
  const parts = all.filter(({ kind }) => kind)
  const [first, second] = parts
  // Android ships empty CIL files. Anywhere else, an empty file may be a lost part of the policy.
  const blank = all.find(({ kind, text }) => !kind && (!first || (first.kind !== 'cil' && !text.trim())))
  if (blank) throw new InputError(`${blank.file.name} ${blank.text.trim() ? 'holds only comments' : 'is empty'}.`)
  if (!first?.kind) throw new InputError('No file was given.')

  const other = all.find(({ kind }) => kind && kind !== first.kind)
  if (other?.kind) {
    throw new InputError(
      `${first.file.name} is ${KIND_NAMES[first.kind]} but ${other.file.name} is ${KIND_NAMES[other.kind]}. Open one kind at a time.`,
    )
  }
  if (second && (first.kind === 'compiled' || first.kind === 'arbac')) {
    throw new InputError(`${first.file.name} and ${second.file.name} are each a whole policy. Open one at a time.`)
  }
  return { kind: first.kind, first, parts }
}

function recognise(file: InputFile): Recognised {
  if (isCompiledPolicy(file.bytes)) return { file, kind: 'compiled', text: '' }
  if (isPolicyModule(file.bytes)) throw loneModule(file)
  const magic = String.fromCharCode(...file.bytes.subarray(0, 16))
  const foreign = FOREIGN_FORMATS.find(([start]) => magic.startsWith(start))
  if (foreign) throw new InputError(`${file.name} is ${foreign[1]}. ${READABLE}`)

  const text = decodeText(file)
  const start = afterComments(text)
  if (!start) return { file, text }
  const kind = sourceLanguage(text) ?? (isArbac(start) ? 'arbac' : isAcm(text) ? 'acm' : undefined)
  if (kind === 'module') throw loneModule(file)
  if (!kind) throw new InputError(`${file.name} is not a policy or a model. ${READABLE}`)
  return { file, kind, text }
}

function afterComments(text: string): string {
  const skippable = /\s+|(\/\/|#|;).*|\/\*[\s\S]*?\*\//y
  let at = 0
  while (skippable.test(text)) at = skippable.lastIndex
  return text.slice(at)
}

function loneModule({ name }: InputFile): InputError {
  return new InputError(
    `${name} is one SELinux module, not a whole policy. Open the policy that it is installed in, such as /etc/selinux/*/policy/policy.33.`,
  )
}
