import { spawnSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { InputError } from '../../../shared/api/input-error'
import type { Source } from '../../../shared/language/span'
import type { InputFile } from '../../input/file'
import { decodeText } from '../../input/text'

const OUTPUT = 'compiled-policy'
const TIME_LIMIT_MINUTES = 10
const MAX_MESSAGE_LINES = 12
/** The compilers see copies under these names, so that no name of the user's is ever taken for an option. */
const COPY_NAME = /leakpath-source-(\d+)/g
const PLACE = /leakpath-source-(\d+):(\d+)|line (\d+) of leakpath-source-(\d+)/
const SUMMING_UP = /^(Failed to (resolve AST|compile cildb|build AST)|Failure adding|checkpolicy: +error\(s\))/

/** Compiles CIL or policy.conf with the reference compiler. */
export function compileSource(files: readonly InputFile[], language: 'cil' | 'conf'): InputFile {
  const name = files.map((file) => file.name).join(', ')
  if (language === 'conf' && files.length > 1) {
    throw new InputError(`${name}: a policy.conf is a whole policy. Open one at a time.`)
  }
  const sources = files.map((file) => ({ name: file.name, text: `${decodeText(file)}\n` }))
  const folder = mkdtempSync(join(tmpdir(), 'leakpath-'))
  try {
    const copies = sources.map(({ text }, index) => {
      writeFileSync(join(folder, `leakpath-source-${index}`), text)
      return `leakpath-source-${index}`
    })
    const [program, options] =
      language === 'cil' ? ['secilc', cilOptions(sources)] : ['checkpolicy', confOptions(sources)]
    run(program, [...options, '-o', OUTPUT, ...copies], folder, sources)
    return { name, bytes: readFileSync(join(folder, OUTPUT)) }
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}

/** A policy that breaks its own neverallow rules is all the more worth analysing, so they are not checked. */
function cilOptions(sources: readonly Source[]): string[] {
  const isAndroid = sources.some(({ text }) => /\(typeattribute appdomain\)/.test(text))
  return ['-m', '-N', '-f', 'file-contexts', ...(isAndroid ? ['-M', 'true', '-G', '-c', '30'] : [])]
}

function confOptions(sources: readonly Source[]): string[] {
  return sources.some(({ text }) => /^[ \t]*sensitivity\s/im.test(text)) ? ['-M'] : []
}

function run(program: string, args: string[], cwd: string, sources: readonly Source[]): void {
  const { error, status, signal, stdout, stderr } = spawnSync(program, args, {
    cwd,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'pipe'],
    timeout: TIME_LIMIT_MINUTES * 60_000,
    maxBuffer: 64 << 20,
  })
  const subject = sources.length === 1 ? sources[0]?.name : `${sources[0]?.name} and ${sources.length - 1} more`
  const code = (error as NodeJS.ErrnoException | undefined)?.code
  if (code === 'ENOENT') {
    throw new InputError(
      `${subject}: policy source is compiled with ${program}, which is not installed. Install the package ${program}, or open a compiled policy.`,
    )
  }
  if (code === 'ETIMEDOUT') throw new InputError(`${subject}: ${program} took over ${TIME_LIMIT_MINUTES} minutes.`)
  if (status === 0) return
  const output = inUsersTerms(`${stderr ?? ''}${stdout ?? ''}`, sources)
  throw new InputError(`${subject}: ${program} cannot compile this: ${output || (error?.message ?? signal ?? status)}`)
}

function inUsersTerms(output: string, sources: readonly Source[]): string {
  const lines = output.split('\n').filter((line) => line.trim() !== '' && !SUMMING_UP.test(line))
  const shown = lines.slice(0, MAX_MESSAGE_LINES)
  const place = PLACE.exec(shown[0] ?? '')
  if (place && shown.length === 1) {
    const text = sources[Number(place[1] ?? place[4])]?.text.split('\n')[Number(place[2] ?? place[3]) - 1]
    if (text) shown.push(`  ${text.trim().slice(0, 200)}`)
  }
  if (/Failed to resolve|No initial SIDs|at least one/i.test(output)) {
    shown.push('If this is one module of a policy, open it together with all the others.')
  }
  return shown.join('\n').replace(COPY_NAME, (copy, index) => sources[Number(index)]?.name ?? copy)
}
