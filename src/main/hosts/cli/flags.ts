import { type Command, InvalidArgumentError, Option } from 'commander'
import { DEFAULT_OPTIONS, type Question, type RunOptions } from '../../../shared/api/question'
import { readFiles } from '../../input/read-files'
import { decodeText } from '../../input/text'

export interface QuestionFlags extends Omit<Question, 'bools' | 'snapshot' | 'cutRules'> {
  cutRule?: string[]
  bool?: [string, boolean][]
  snapshot?: string[]
}

export interface RunFlags {
  strategy?: RunOptions['strategy']
  shortest?: boolean
  seed?: number
  timeout?: number
  maxMemory?: number
}

export interface JsonFlag {
  json?: boolean
}

const SELINUX = 'SELinux:'
const SWITCH_VALUES = new Map(Object.entries({ on: true, true: true, 1: true, off: false, false: false, 0: false }))

export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text)
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`)
  }
}

function seconds(text: string): number {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text)
  throw new InvalidArgumentError('Give a number of seconds above 0, such as 30 or 0.5.')
}

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value]
}

function booleanSetting(text: string, earlier: [string, boolean][] = []): [string, boolean][] {
  const [, name, word = ''] = /^(.+)=(\w+)$/.exec(text) ?? []
  const value = SWITCH_VALUES.get(word.toLowerCase())
  if (name === undefined || value === undefined) throw new InvalidArgumentError('Write NAME=on or NAME=off.')
  return [...earlier, [name, value]]
}

export function addJsonFlag(command: Command): void {
  command.option('--json', 'print one JSON document')
}

/** `targets` are the SELinux flags that say what is asked about. */
export function addStartFlags(command: Command, ...targets: Option[]): void {
  command.option('--exclude <name>', 'what if this command or type were not there; repeatable', repeated)
  command.option('--cut-rule <text>', 'what if this rule or start fact were not there; repeatable', repeated)
  const flags = [
    new Option('--from <context>', 'start in this context, or in any valid context of this type'),
    new Option('--snapshot <file>', 'start from the output of ps -eZ and ls -Z; repeatable')
      .argParser(repeated)
      .conflicts('from'),
    ...targets,
    new Option('--semantics <which>', 'what the kernel allows (default), or types alone, as sedta').choices([
      'kernel',
      'types',
    ]),
    new Option('--booleans <which>', 'their stored values (default), or any values').choices(['default', 'any']),
    new Option('--bool <name=on|off>', 'set one boolean; repeatable').argParser(booleanSetting),
  ]
  for (const flag of flags) command.addOption(flag.helpGroup(SELINUX))
}

export function addQuestionFlags(command: Command): void {
  command.option('--leak <name>', 'which leak of the model, where it has several')
  addStartFlags(
    command,
    new Option('--reach <type>', 'can it become this type?'),
    new Option('--access <type:class:perm>', 'can it come to hold this permission?').conflicts('reach'),
  )
}

export function addBudgetFlags(command: Command): void {
  const { timeoutSeconds, maxMemoryMb } = DEFAULT_OPTIONS
  command
    .option('--timeout <seconds>', `stop after this long (default: ${timeoutSeconds})`, seconds)
    .option('--max-memory <mb>', `stop at this much memory (default: ${maxMemoryMb})`, wholeNumber(1, 2 ** 24))
}

export function addSearchFlags(command: Command): void {
  const strategy = new Option('--strategy <which>', 'search and prove (default), or run fDepSearch alone')
  command
    .addOption(strategy.choices(['auto', 'depsearch']))
    .option('--shortest', 'find a witness of least length')
    .option('--seed <n>', 'the same seed gives the same result (default: 1)', wholeNumber(0, 2 ** 32 - 1))
  addBudgetFlags(command)
}

/** Only what the flags say: the policy fills in the defaults. */
export function questionOf(flags: QuestionFlags): Question {
  const { leak, from, reach, access, semantics, booleans, exclude, cutRule: cutRules } = flags
  const bools = flags.bool && Object.fromEntries(flags.bool)
  const snapshot = flags.snapshot && readFiles(flags.snapshot).map(decodeText).join('\n')
  const fields = Object.entries({ leak, from, reach, access, semantics, booleans, bools, snapshot, exclude, cutRules })
  return Object.fromEntries(fields.filter(([, value]) => value !== undefined))
}

/** Only what the flags say. */
export function givenOptions({ strategy, shortest, seed, timeout, maxMemory }: RunFlags): Partial<RunOptions> {
  const fields = Object.entries({ strategy, shortest, seed, timeoutSeconds: timeout, maxMemoryMb: maxMemory })
  return Object.fromEntries(fields.filter(([, value]) => value !== undefined))
}

export function optionsOf(flags: RunFlags): RunOptions {
  return { ...DEFAULT_OPTIONS, ...givenOptions(flags) }
}
