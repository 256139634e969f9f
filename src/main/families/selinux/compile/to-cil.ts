import { existsSync } from 'node:fs'
import { InputError } from '../../../../shared/api/input-error'
import type { Source } from '../../../../shared/language/span'
import type { InputFile } from '../../../input/file'
import type { Part } from '../../family'
import type { PolicyDb } from '../binary/policy-db'
import { FORMATS, isPackage } from '../detect'
import { type Compiler, compileOrThrow } from './run-compiler'

const CONVERTERS = ['/usr/libexec/selinux/hll/pp', '/usr/lib/selinux/hll/pp']
const MODULE_NAME = /^\s*(?:module\s+|policy_module\s*\(\s*)([\w.-]+)/m
/** A call at the start of a statement. `if (…)` and constraints have brackets too, but are the language's own. */
const MACRO_CALL = /^[ \t]*(?!if\b)([a-z_]\w*)\(/m

/** Modules that were not written in CIL say what they need by adding it to two attributes, which the base declares. */
export function withRequirements(sources: readonly Source[]): readonly Source[] {
  const has = (text: string): boolean => sources.some((source) => source.text.includes(text))
  const lacking = ['type', 'role'].filter(
    (kind) => has(`(${kind}attributeset cil_gen_require`) && !has(`(${kind}attribute cil_gen_require)`),
  )
  if (lacking.length === 0) return sources
  return [
    ...sources,
    { name: 'requirements', text: lacking.map((kind) => `(${kind}attribute cil_gen_require)`).join('') },
  ]
}

function asText(compiler: Compiler, file: InputFile, advice?: string): Source {
  return { name: `${file.name} (as CIL)`, text: Buffer.from(compileOrThrow(compiler, file, advice)).toString() }
}

export function decompile(file: InputFile, { mls, version, types }: PolicyDb): Source {
  const args = (inputs: string[], output: string): string[] => [
    ...(mls ? ['-M'] : []),
    '-b',
    '-C',
    '-o',
    output,
    ...inputs,
  ]
  const advice = `A module with more than plain rules needs the policy as CIL. Is this checkpolicy too old for version ${version}?`
  const { name, text } = asText({ program: 'checkpolicy', packageName: 'checkpolicy', args }, file, advice)
  // secilc drops an attribute that no rule names, though a question may.
  const attributes = types.all.filter((type) => type.isAttribute && text.includes(`(typeattribute ${type.name})`))
  return { name, text: text + attributes.map((each) => `(expandtypeattribute (${each.name}) false)\n`).join('') }
}

export function refuseMacros({ file, text }: Part): void {
  const call = MACRO_CALL.exec(text)
  if (!call) return
  const line = text.slice(0, call.index).split('\n').length
  const name = MODULE_NAME.exec(text)?.[1] ?? 'NAME'
  throw new InputError(
    `${file.name}:${line}: ${call[1]}() is a macro of the reference policy. Build the module in its folder, and open ${name}.pp instead:\n  make -f /usr/share/selinux/devel/Makefile ${name}.pp`,
  )
}

/** A CIL file, a `.pp` or a `.te`. */
export function moduleAsCil({ file, format, text }: Part, mls: boolean): Source {
  if (format === FORMATS.cil) return { name: file.name, text }
  if (format === FORMATS.package) {
    if (!isPackage(file.bytes)) {
      throw new InputError(
        `${file.name} is a module that is not yet packaged. Open its .te, or the .pp that semodule_package makes of it.`,
      )
    }
    const program = CONVERTERS.find(existsSync) ?? (CONVERTERS[0] as string)
    return asText({ program, packageName: 'policycoreutils', args: (inputs, output) => [...inputs, output] }, file)
  }
  const args = (inputs: string[]): string[] => [...(mls ? ['-M'] : []), '-m', '-C', '-o', '/dev/stdin', ...inputs]
  // checkmodule wants the module to be called like its output.
  const renamed = text.replace(/^(\s*module\s+)[\w.-]+/m, '$1stdin')
  const advice = MODULE_NAME.test(text)
    ? undefined
    : 'Statements other than plain rules need a module line and a require block.'
  return asText(
    { program: 'checkmodule', packageName: 'checkpolicy', args },
    { name: file.name, bytes: Buffer.from(`${renamed}\n`) },
    advice,
  )
}
