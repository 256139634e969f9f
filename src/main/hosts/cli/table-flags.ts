import { basename } from 'node:path'
import { type Command, Option } from 'commander'
import { InputError } from '../../../shared/api/input-error'
import { LAYOUTS, SEPARATORS, type TableSettings } from '../../../shared/api/tables'
import type { GivenFile, InputFile } from '../../input/file'
import { gather } from '../../operations/open/gather'
import { readPaths } from '../../operations/open/read-paths'
import { isTable } from '../../operations/open/recognise'
import { repeated } from './flags'

type Worded = Exclude<keyof TableSettings, 'replace' | 'skipBadRows'>

export type TableFlags = Partial<Record<Worded, string[]>> & {
  replace?: boolean
  skipBadRows?: boolean
  sheet?: string[]
}

interface Flag<Value> {
  value: string
  help: string
  /** Undefined for text that is no such value. */
  read(text: string): Value
}

const FLAGS: { [Name in Worded]: Flag<TableSettings[Name]> } = {
  into: { value: 'component', help: 'the component that the table fills', read: (text) => text },
  layout: {
    value: LAYOUTS.join('|'),
    help: 'a row for each pair or user, or names along both edges',
    read: (text) => LAYOUTS.find((layout) => layout === text),
  },
  header: {
    value: 'row|none',
    help: 'the number of the header row',
    read: (text) => (text === 'none' ? 0 : /^\d{1,6}$/.test(text) ? Number(text) : undefined),
  },
  columns: {
    value: 'list',
    help: 'what each column holds, such as User,-,Role',
    read: (text) => text.split(',').map((label) => label.trim()),
  },
  separator: {
    value: Object.keys(SEPARATORS).join('|'),
    help: 'what stands between cells',
    read: (text) => Object.entries(SEPARATORS).find((pair) => pair.includes(text))?.[0] as TableSettings['separator'],
  },
  encoding: { value: 'name', help: 'the code page, such as windows-1252', read: (text) => text },
}

const SETTING_FLAGS = [...Object.keys(FLAGS), 'replace', 'skipBadRows']
export const TABLE_FLAGS = [...SETTING_FLAGS, 'sheet']

export function addTableFlags(command: Command): void {
  const options = [
    ...Object.entries(FLAGS).map(([name, { value, help }]) =>
      new Option(`--${name} <${value}>`, help).argParser(repeated),
    ),
    new Option('--replace', "drop the model's own rows of that component"),
    new Option('--skip-bad-rows', 'go on without the rows that cannot be read, and list them'),
    new Option('--sheet <name>', 'read only this sheet of a workbook; repeatable').argParser(repeated),
  ]
  for (const option of options)
    command.addOption(option.helpGroup('Tables, where one is ambiguous (FILE=VALUE picks one of several):'))
}

/** The files, with what the flags say attached to the tables among them. */
export async function readPolicyFiles(paths: readonly string[], flags: TableFlags = {}): Promise<GivenFile[]> {
  const files = await gather(readPaths(paths), flags.sheet)
  const given = SETTING_FLAGS.find((name) => name in flags)?.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)
  if (given === undefined) return files
  const isMeant = ({ name }: InputFile, text: string): boolean =>
    [name, basename(name)].some((each) => text.startsWith(`${each}=`))
  const texts = Object.keys(FLAGS).flatMap((name) => flags[name as Worded] ?? [])
  const tables = files.filter((file) => texts.some((text) => isMeant(file, text)) || isTable(file))
  if (tables.length === 0) throw new InputError(`--${given} is for tables, and none of the files is one.`)

  const settingsOf = (file: InputFile): TableSettings => {
    const entries = Object.entries(FLAGS).map(([name, { value, read }]) => {
      const all = flags[name as Worded] ?? []
      const [own, ownAgain] = all.filter((text) => isMeant(file, text))
      const [shared, sharedAgain] = all.filter((text) => !tables.some((table) => isMeant(table, text)))
      if ((ownAgain ?? sharedAgain) !== undefined) {
        throw new InputError(`--${name} is given twice for ${file.name}. Write FILE=VALUE to give each table its own.`)
      }
      const text =
        own?.slice(own.startsWith(`${file.name}=`) ? file.name.length + 1 : basename(file.name).length + 1) ?? shared
      if (text !== undefined && read(text) === undefined) throw new InputError(`--${name} takes ${value}, not ${text}.`)
      return [name, text === undefined ? undefined : read(text)]
    })
    return { ...Object.fromEntries(entries), replace: flags.replace, skipBadRows: flags.skipBadRows }
  }
  const { withSettings } = await import('../../input/tables/settings')
  return files.map((file) => (tables.includes(file) ? { ...file, ...withSettings(file, settingsOf(file)) } : file))
}
