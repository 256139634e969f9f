// Compiles sources and modules with SELinux's own compilers, and gets past what would stop those for no good reason.

import type { Gap } from '../../../../shared/api/gaps'
import type { Source } from '../../../../shared/language/span'
import type { InputFile } from '../../../input/file'
import { droppedOptionals } from './dropped-optionals'
import { capabilityNote, UNKNOWN_CAPABILITY, withoutLater } from './later-statements'
import { type Compiler, failure, runCompiler, withUsersNames } from './run-compiler'

export interface Compiled {
  readonly bytes: Uint8Array
  readonly assumptions: readonly string[]
  readonly warnings: readonly string[]
  readonly gaps?: readonly Gap[]
  /** Those that the source turns on and the compiler does not know. */
  readonly capabilities: readonly string[]
}

function filesOf(sources: readonly Source[]): InputFile[] {
  return sources.map(({ name, text }) => ({ name, bytes: Buffer.from(`${text}\n`) }))
}

/** Lines keep their numbers. */
function without(sources: readonly Source[], statement: RegExp): Source[] | undefined {
  const rest = sources.map(({ name, text }) => ({
    name,
    text: text.replace(statement, (found) => found.replace(/[^\n]/g, '')),
  }))
  return rest.some(({ text }, at) => text !== sources[at]?.text) ? rest : undefined
}

/** A policy that breaks its own neverallow rules is all the more worth analysing, so they are not checked. */
function secilc(sources: readonly Source[], options: readonly string[]): Compiler {
  const isAndroid = sources.some(({ text }) => /\(typeattribute appdomain\)/.test(text))
  const all = ['-m', '-N', '-f', '/dev/null', ...(isAndroid ? ['-M', 'true', '-G', '-c', '30'] : []), ...options]
  return { program: 'secilc', packageName: 'secilc', args: (inputs, output) => [...all, '-o', output, ...inputs] }
}

/** With `isDecompiled`, the first source is a compiled policy as CIL, and the others are added to it. */
export function compileCil(given: readonly Source[], isDecompiled = false): Compiled {
  const [assumptions, capabilities]: [string[], string[]] = [[], []]
  const compiler = secilc(given, isDecompiled ? ['-v', '-v'] : [])
  for (let sources = given; ; ) {
    const files = filesOf(sources)
    const { bytes, log } = runCompiler(compiler, files)
    if (bytes)
      return {
        bytes,
        assumptions,
        capabilities,
        warnings: [],
        gaps: isDecompiled ? droppedOptionals(log, sources) : [],
      }

    const rest = withoutLater(sources, log)
    if (!rest) {
      // The full log has an error for each optional block that was left out, too.
      const errors = isDecompiled ? runCompiler(secilc(given, []), files).log : log
      throw failure(compiler, files, errors, adviceOn(errors, isDecompiled))
    }
    sources = rest.sources
    assumptions.push(rest.note)
    capabilities.push(...(UNKNOWN_CAPABILITY.exec(log)?.slice(1) ?? []))
  }
}

function adviceOn(log: string, isDecompiled: boolean): string | undefined {
  if (isDecompiled && /blockinherit/.test(log))
    return 'Name the files of the templates that it inherits too, such as /usr/share/udica/templates/base_container.cil.'
  if (isDecompiled && /Failed to resolve/.test(log))
    return 'A compiled policy keeps no macros or templates, and not every attribute. If one is missing, add the module to the folder of the modules instead.'
  return /Failed to resolve|No initial SIDs|at least one/i.test(log)
    ? 'If this is one module of a policy, open it together with all the others.'
    : undefined
}

export function compileConf(given: Source): Compiled {
  const [assumptions, warnings, capabilities]: [string[], string[], string[]] = [[], [], []]
  const mls = /^[ \t]*sensitivity\s/im.test(given.text) ? ['-M'] : []
  const compiler: Compiler = {
    program: 'checkpolicy',
    packageName: 'checkpolicy',
    args: (inputs, output) => [...mls, '-o', output, ...inputs],
  }
  for (let sources = [given]; ; ) {
    const files = filesOf(sources)
    const { bytes, log } = runCompiler(compiler, files)
    if (bytes) return { bytes, assumptions, warnings, capabilities }

    const capability = /invalid policy capability name (\w+)/.exec(log)?.[1]
    const violations = log.split('\n').filter((line) => /neverallow.* violated/.test(line))
    const statement = capability
      ? new RegExp(String.raw`\bpolicycap\s+${capability}\s*;`, 'gi')
      : violations.length > 0 && /(?<=^[^#\n]*)\bneverallow(xperm)?\s(#.*|[^;#])*;/gim
    const rest = statement && without(sources, statement)
    if (!rest) throw failure(compiler, files, log)
    sources = rest
    if (capability) {
      capabilities.push(capability)
      assumptions.push(capabilityNote(capability, 'checkpolicy'))
    } else {
      const first = withUsersNames(violations[0] ?? '', files).replace(/^libsepol\.\w+: /, '')
      const more = violations.length > 1 ? ` (and ${violations.length - 1} more)` : ''
      warnings.push(
        `The policy breaks its own neverallow rules, so its build would fail. It is analysed without them: ${first}${more}`,
      )
    }
  }
}
