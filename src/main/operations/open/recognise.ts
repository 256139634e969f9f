import { InputError } from '../../../shared/api/input-error'
import { MAX_TABLE_MB } from '../../../shared/api/limits'
import type { PolicyKind } from '../../../shared/families/family'
import { READABLE_POLICIES } from '../../../shared/families/together'
import { FILE_FAMILIES } from '../../families'
import type { FileFamily, Format } from '../../families/family'
import type { InputFile } from '../../input/file'
import { hasSettings, tabularLines } from '../../input/tables/detect'
import { decodeCodePage, decodeText, decodeVerbatim, isLegacy } from '../../input/text'

export const TABLE: Format = { name: 'a table', mostMb: MAX_TABLE_MB }

export interface Recognised {
  readonly file: InputFile
  /** Absent for a file with nothing but comments. */
  readonly format?: Format
  readonly text: string
}

const FORMATS = FILE_FAMILIES.flatMap(({ formats }) => formats)
const READABLE = `Leakpath reads ${READABLE_POLICIES.join(', ')}, and tables beside a model.`

/** By their first bytes, read as Latin-1. */
const FOREIGN_FORMATS = [
  ['\x1f\x8b', 'a gzip archive, to be unpacked first, or a project file, which only the workbench opens'],
  ['\xfd7zXZ', 'an xz archive; unpack it first'],
  ['PK\x03\x04', 'a zip archive or an office document; save a spreadsheet as .xlsx or CSV'],
  ['\xd0\xcf\x11\xe0', 'an old or encrypted office document; save a spreadsheet as .xlsx or CSV'],
  ['{\\rtf', 'rich text; save it as plain text'],
  ['\x7fELF', 'a program'],
  ['%PDF', 'a PDF document'],
  ['\x89PNG', 'an image'],
  ['SQLite format', 'a database'],
] as const

/** Other tools' policies. Some have cells, and would pass for a table. */
const FOREIGN_TEXT = [
  [
    /^(p\d?(\s*,[^,\n]+){3,}|g\d?(\s*,[^,\n]+){2,})\n(\s*#.*\n|\s*\n)*(p\d?(\s*,[^,\n]+){3,}|g\d?(\s*,[^,\n]+){2,})$|^\[request_definition\]/m,
    'a Casbin policy, which does not say who may change it. Write those rules as an .acm model, and give it the p and g lines as two tables',
  ],
] as const

/** Text that Leakpath reads in another role, or that was saved in place of the file that was meant. */
const MISPLACED_TEXT = [
  [/^\{\s*"/, 'JSON, not a policy or a model. A saved result goes to leakpath verify --result'],
  [/^(safe|unsafe|any):/im, 'a suite, not a policy or a model. It goes to leakpath check --suite'],
  ...FILE_FAMILIES.flatMap(({ lookalikes = [] }) => lookalikes),
  [/^<(!doctype html|html|\?xml)/i, 'a web page or XML, not a policy or a model'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer, not the file itself. Run git lfs pull'],
] as const

/** A file's format, from its content. Its name counts only for a table that has nothing else to show. */
export function recognise(file: InputFile): Recognised {
  const binary = FORMATS.find((format) => format.matchesBytes?.(file.bytes))
  if (binary) return { file, format: vetted(file, binary), text: '' }
  const magic = String.fromCharCode(...file.bytes.subarray(0, 16))
  const foreign = FOREIGN_FORMATS.find(([start]) => magic.startsWith(start))
  if (foreign) throw new InputError(`${file.name} is ${foreign[1]}. ${READABLE}`)

  // Whether a code page can do harm depends on the format.
  const legacy = isLegacy(file.bytes)
  const text = legacy ? decodeCodePage(file, 'windows-1252') : decodeText(file)
  const format = formatOf(file, text)
  if (format?.isVerbatim) return { file, format: vetted(file, format), text: decodeVerbatim(file) }
  return { file, format: format && vetted(file, format), text: legacy && format !== TABLE ? decodeText(file) : text }
}

function vetted(file: InputFile, format: Format): Format {
  const { name, mostMb, refusal } = format
  if (refusal) throw new InputError(`${file.name} is ${name}. ${refusal}.`)
  if (mostMb && file.bytes.length > mostMb * 2 ** 20) {
    throw new InputError(`${file.name} is larger than the ${mostMb} MB that ${name} may have.`)
  }
  return format
}

function formatOf(file: InputFile, text: string): Format | undefined {
  if (hasSettings(text)) return TABLE
  const start = afterComments(text)
  const isNamedAsTable = /\.(csv|tsv)$/i.test(file.name)
  if (!start && !isNamedAsTable) return undefined
  const format = start ? FORMATS.find((each) => each.matchesText?.(text, start)) : undefined
  const foreign = format ? undefined : FOREIGN_TEXT.find(([pattern]) => pattern.test(start.slice(0, 4096)))
  if (foreign) throw new InputError(`${file.name} is ${foreign[1]}.`)
  if (format?.outranksTables) return format
  // A title or a header may well begin with `Roles`, `Type` or `Model`.
  const tabular = tabularLines(text)
  if (tabular > 1) return TABLE
  if (format) return format
  const misplaced = MISPLACED_TEXT.find(([pattern]) => pattern.test(start.slice(0, 4096)))
  if (misplaced) throw new InputError(`${file.name} is ${misplaced[1]}.`)
  if (tabular > 0 || (text.trim() && isNamedAsTable)) return TABLE
  if (start) throw new InputError(`${file.name} is not a policy or a model. ${READABLE}`)
  return undefined
}

function afterComments(text: string): string {
  const skippable = /\s+|(\/\/|#|;).*|\/\*[\s\S]*?\*\//y
  let at = 0
  while (skippable.test(text)) at = skippable.lastIndex
  return text.slice(at)
}

export function familyReading(format: Format): FileFamily {
  return FILE_FAMILIES.find(({ formats }) => formats.includes(format)) as FileFamily
}

/** The family that reads the file, if any does. */
export function kindOfFile(file: InputFile): PolicyKind | undefined {
  try {
    const { format } = recognise(file)
    return format && format !== TABLE ? familyReading(format).kind : undefined
  } catch (error) {
    if (error instanceof InputError) return undefined
    throw error
  }
}

export function isTable(file: InputFile): boolean {
  return recognise(file).format === TABLE
}
