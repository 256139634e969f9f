import { chmodSync, existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { dump } from 'js-yaml'
import { onTestFinished, vi } from 'vitest'
import { audit } from '../../../../../src/main/operations/audit/audit'
import { gather } from '../../../../../src/main/operations/open/gather'
import { openPolicy } from '../../../../../src/main/operations/open/open-policy'
import { readPaths } from '../../../../../src/main/operations/open/read-paths'
import { DEFAULT_OPTIONS } from '../../../../../src/shared/api/question'
import { scratchFolder } from '../../../../support/cli'
import { missing } from '../../../../support/needs'
import { binding, yamlOf } from '../support'

export const ADMIN = [binding('boss', 'cluster-admin', ['ops/boss'])]
export const VIEWER = [binding('viewer', 'view', ['ops/viewer'])]

/** A list is written as manifests, and any other object as one document. */
export function folderWith(files) {
  const folder = scratchFolder()
  for (const [path, content] of Object.entries(files)) {
    const isWritten = typeof content === 'string' || content instanceof Uint8Array
    mkdirSync(dirname(join(folder, path)), { recursive: true })
    writeFileSync(join(folder, path), isWritten ? content : Array.isArray(content) ? yamlOf(content) : dump(content))
  }
  return folder
}

function setPath(folder) {
  vi.stubEnv('PATH', folder)
  onTestFinished(() => void vi.unstubAllEnvs())
}

/** For the rest of the test, the PATH has just these of the real programs. */
export function withTools(context, ...names) {
  const folder = scratchFolder()
  for (const name of names) {
    const program = join(process.env.LEAKPATH_KUBERNETES_TOOLS ?? '', name)
    if (!existsSync(program)) missing(context, `the program ${name} in LEAKPATH_KUBERNETES_TOOLS`)
    symlinkSync(program, join(folder, name))
  }
  setPath(folder)
}

/** For the rest of the test, the PATH has just a script of this name. */
export function withMock(name, script) {
  const folder = folderWith({ [name]: `#!${process.execPath}\n${script}` })
  chmodSync(join(folder, name), 0o755)
  setPath(folder)
}

export const gathered = (files) => gather(readPaths([typeof files === 'string' ? files : folderWith(files)]))
export const opened = async (files) => openPolicy(await gathered(files))
export const gapsOf = (policy) => (policy.info().gaps ?? []).map(({ id }) => id).sort()
export const audited = (policy, question = {}) => audit(policy, { question, options: DEFAULT_OPTIONS })
export const textOf = (files) => files.map(({ bytes }) => Buffer.from(bytes).toString()).join('\n')

/** Each binding as `BINDING: ROLE to SUBJECTS`. */
export function bindingsOf(policy) {
  const filter = { subject: '', search: '', withDefaults: false, offset: 0, limit: 500 }
  return policy.queries['kubernetes.bindings'](filter)
    .rows.map(({ binding: name, role, subjects }) => `${name}: ${role} to ${subjects}`)
    .sort()
}
