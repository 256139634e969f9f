import { type Command, InvalidArgumentError, Option } from 'commander'
import { DEFAULT_OPTIONS, type RunOptions } from '../../../shared/api/question'
import { FAMILIES } from '../../../shared/families'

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

export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`
}

/** Each family's examples of one command. */
export function familyExamples(command: string): string {
  const all = FAMILIES.flatMap((family) => family.examples[command] ?? [])
  return examples(...all.map((rest) => `leakpath ${command} ${rest}`))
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

export function addJsonFlag(command: Command): void {
  command.option('--json', 'print one JSON document')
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

/** Only what the flags say. */
export function givenOptions({ strategy, shortest, seed, timeout, maxMemory }: RunFlags): Partial<RunOptions> {
  const fields = Object.entries({ strategy, shortest, seed, timeoutSeconds: timeout, maxMemoryMb: maxMemory })
  return Object.fromEntries(fields.filter(([, value]) => value !== undefined))
}

/** A fix is saved only after its changed files have been opened and checked, so the search must not take all the time. */
export function leavingTimeToSave(options: RunOptions, { save }: { save?: string }): RunOptions {
  return save === undefined ? options : { ...options, timeoutSeconds: options.timeoutSeconds * 0.75 }
}

export function optionsOf(flags: RunFlags): RunOptions {
  return { ...DEFAULT_OPTIONS, ...givenOptions(flags) }
}
