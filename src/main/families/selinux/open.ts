import type { InputFile } from '../../input/file'
import { readPolicy } from './binary/read-policy'
import { compileSource } from './compile-source'
import { SelinuxPolicy } from './selinux-policy'

export function openCompiledPolicy(file: InputFile): SelinuxPolicy {
  return new SelinuxPolicy(readPolicy(file))
}

export function openSourcePolicy(files: readonly InputFile[], language: 'cil' | 'conf'): SelinuxPolicy {
  return openCompiledPolicy(compileSource(files, language))
}
