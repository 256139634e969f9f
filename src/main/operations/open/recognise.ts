import { InputError } from '../../../shared/api/input-error'
import { MAX_MODEL_MB, MAX_TABLE_MB } from '../../../shared/api/limits'
import { isAcm } from '../../families/acm/detect'
import { isArbac } from '../../families/arbac/detect'
import { isCompiledPolicy, isPolicyModule, sourceLanguage } from '../../families/selinux/detect'
import type { InputFile } from '../../input/file'
import { hasSettings, tabularLines } from '../../input/tables/detect'
import { decodeCodePage, decodeText, isLegacy } from '../../input/text'

export const KIND_NAMES = {
  compiled: 'a compiled SELinux policy',
  cil: 'CIL',
  conf: 'a policy.conf',
  acm: 'an .acm model',
  arbac: 'an ARBAC policy',
  table: 'a table',
}

export type FileKind = keyof typeof KIND_NAMES

export interface Recognised {
  readonly file: InputFile
  /** Absent for a file with nothing but comments. */
  readonly kind?: FileKind
  readonly text: string
}

const READABLE =
  'Leakpath reads .acm models, ARBAC policies, SELinux policies (compiled, CIL or policy.conf), and tables beside a model.'

const MOST_MB: Partial<Record<FileKind, number>> = { acm: MAX_MODEL_MB, arbac: MAX_MODEL_MB, table: MAX_TABLE_MB }

/** By their first bytes, read as Latin-1. */
const FOREIGN_FORMATS = [
  ['\x1f\x8b', 'a gzip archive, to be unpacked first, or a project file, which only the workbench opens'],
  ['\xfd7zXZ', 'an xz archive; unpack it first'],
  ['PK\x03\x04', 'a zip archive or an office document; save a spreadsheet as CSV'],
  ['\xd0\xcf\x11\xe0', 'an office document; save a spreadsheet as CSV'],
  ['{\\rtf', 'rich text; save it as plain text'],
  ['\x7fELF', 'a program'],
  ['%PDF', 'a PDF document'],
  ['\x89PNG', 'an image'],
  ['SQLite format', 'a database'],
] as const

/** Text that Leakpath reads in another role, or that was saved in place of the file that was meant. */
const MISPLACED_TEXT = [
  [/^\{\s*"/, 'JSON, not a policy or a model. A saved result goes to leakpath verify --result'],
  [/^(safe|unsafe|any):/im, 'a suite, not a policy or a model. It goes to leakpath check --suite'],
  [/^[^\n]{0,80}\b\w+:\w+:\w+:s\d/m, 'a listing of SELinux contexts, not a policy or a model. It goes to --snapshot'],
  [/^<(!doctype html|html|\?xml)/i, 'a web page or XML, not a policy or a model'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer, not the file itself. Run git lfs pull'],
] as const

/** A file's kind, from its content. Its name counts only for a table that has nothing else to show. */
export function recognise(file: InputFile): Recognised {
  if (isCompiledPolicy(file.bytes)) return { file, kind: 'compiled', text: '' }
  if (isPolicyModule(file.bytes)) throw loneModule(file)
  const magic = String.fromCharCode(...file.bytes.subarray(0, 16))
  const foreign = FOREIGN_FORMATS.find(([start]) => magic.startsWith(start))
  if (foreign) throw new InputError(`${file.name} is ${foreign[1]}. ${READABLE}`)

  // Whether a code page can do harm depends on the kind.
  const legacy = isLegacy(file.bytes)
  const text = legacy ? decodeCodePage(file, 'windows-1252') : decodeText(file)
  const kind = kindOf(file, text)
  const most = kind && MOST_MB[kind]
  if (most && file.bytes.length > most * 2 ** 20) {
    throw new InputError(`${file.name} is larger than the ${most} MB that ${KIND_NAMES[kind]} may have.`)
  }
  return { file, kind, text: legacy && kind !== 'table' ? decodeText(file) : text }
}

function kindOf(file: InputFile, text: string): FileKind | undefined {
  if (hasSettings(text)) return 'table'
  const language = sourceLanguage(text)
  if (language === 'cil') return language
  const start = afterComments(text)
  // A title or a header may well begin with `Roles`, `Type` or `Model`.
  const tabular = tabularLines(text)
  if (tabular > 1) return 'table'
  if (language === 'module') throw loneModule(file)
  const kind = start ? (language ?? (isArbac(start) ? 'arbac' : isAcm(text) ? 'acm' : undefined)) : undefined
  if (kind) return kind
  const misplaced = MISPLACED_TEXT.find(([pattern]) => pattern.test(start.slice(0, 4096)))
  if (misplaced) throw new InputError(`${file.name} is ${misplaced[1]}.`)
  if (tabular > 0 || (text.trim() && /\.(csv|tsv)$/i.test(file.name))) return 'table'
  if (start) throw new InputError(`${file.name} is not a policy or a model. ${READABLE}`)
  return undefined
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

export function isTable(file: InputFile): boolean {
  return recognise(file).kind === 'table'
}
