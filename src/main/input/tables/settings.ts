import { InputError } from '../../../shared/api/input-error'
import { tableSettings } from '../../../shared/api/table-settings'
import type { TableSettings } from '../../../shared/api/tables'
import type { InputFile } from '../file'
import { decodeCodePage, decodeText, isLegacy } from '../text'
import { SETTINGS_MARK } from './detect'

const USUAL_CODE_PAGE = 'windows-1252'
const SETTINGS_LINE = new RegExp(`\n${SETTINGS_MARK}(.*)\\s*$`)

export interface TableText {
  readonly name: string
  readonly text: string
  readonly settings: TableSettings
  /** Whether the code page is a guess, which only names that the model knows can confirm. */
  readonly isGuessed: boolean
}

export function readTableText(file: InputFile): TableText {
  const legacy = isLegacy(file.bytes)
  const first = legacy ? decodeCodePage(file, USUAL_CODE_PAGE) : decodeText(file)
  const settings = parseSettings(file, SETTINGS_LINE.exec(first)?.[1] ?? '{}')
  if (legacy && (settings.encoding || USUAL_CODE_PAGE) === USUAL_CODE_PAGE) refuseMixture(file)
  const text = legacy && settings.encoding ? decodeCodePage(file, settings.encoding) : first
  const isGuessed = legacy && !settings.encoding
  return { name: file.name, text: text.replace(SETTINGS_LINE, ''), settings, isGuessed }
}

/** No one encoding reads such a file, and a name that is read in two ways would be two users. */
function refuseMixture({ name, bytes }: InputFile): void {
  const lines = Buffer.from(bytes)
    .toString('latin1')
    .split(/\r\n?|\n/)
  const isUnicode = (line: string): boolean => !isLegacy(Buffer.from(line, 'latin1'))
  if (!lines.some((line) => /\xc3[\xa0-\xbf]|\xef\xbb\xbf/.test(line) && isUnicode(line))) return
  const number = lines.findIndex((line) => !isUnicode(line)) + 1
  throw new InputError(
    `${name}:${number}: this line is not UTF-8, though others are. Mend it and save the file as UTF-8.`,
  )
}

function parseSettings({ name }: InputFile, json: string): TableSettings {
  try {
    return tableSettings.parse(JSON.parse(json))
  } catch {
    throw new InputError(`${name}: the settings on its last line, after "${SETTINGS_MARK.trim()}", are malformed.`)
  }
}

/**
 * The table with these settings on a last line, over any that it had. So they go wherever the file
 * goes, into a worker or a revision, and its rows keep their numbers.
 */
export function withSettings(file: InputFile, given: TableSettings): InputFile {
  if (Object.values(given).every((value) => value === undefined)) return file
  const { text, settings } = readTableText(file)
  const json = JSON.stringify({ ...settings, ...JSON.parse(JSON.stringify(given)) }).replace(
    /[^ -~]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
  const line = `\n${SETTINGS_MARK}${json}\n`
  if (!isLegacy(file.bytes)) return { name: file.name, bytes: Buffer.from(text + line) }
  const bytewise = Buffer.from(file.bytes).toString('latin1').replace(SETTINGS_LINE, '')
  return { name: file.name, bytes: Buffer.from(bytewise + line, 'latin1') }
}
