import type { InputFile } from '../../input/file'
import { type Part, type Reader, sourcesOf } from '../family'
import { readPolicy } from './binary/read-policy'
import { compileSource } from './compile-source'
import { FORMATS } from './detect'
import { SelinuxPolicy } from './selinux-policy'
import { sourceLocator } from './source-text/locate'

export function openCompiledPolicy(file: InputFile): SelinuxPolicy {
  return new SelinuxPolicy(readPolicy(file))
}

export function openSourcePolicy(files: readonly InputFile[], language: 'cil' | 'conf'): SelinuxPolicy {
  return openCompiledPolicy(compileSource(files, language))
}

export const reader: Reader = {
  open(parts) {
    const { file, format } = parts[0] as Part
    if (format === FORMATS.compiled) return openCompiledPolicy(file)
    const cleaned = parts.map(({ file: { name }, text }) => ({ name, bytes: Buffer.from(text) }))
    const policy = openSourcePolicy(cleaned, format === FORMATS.cil ? 'cil' : 'conf')
    return Object.assign(policy, { locate: sourceLocator(sourcesOf(parts)) })
  },
}
