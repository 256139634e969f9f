import { execFileSync, spawnSync } from 'node:child_process'
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import type { TestContext } from 'vitest'
import { readPolicy } from '../../../../src/main/families/selinux/binary/read-policy'
import { missing, needDebianPolicy, needProgram } from '../../../support/needs'
import { fileAt, scratchFile } from './support'

const DEBIAN_STORE = '/var/lib/selinux/default'

/**
 * A module store in a temporary folder, with a `semodule` that works on it alone and loads nothing. No kernel has its
 * booleans, so `setsebool` only writes down how it was called, as `semodule` does too.
 */
export function privateStore(context: TestContext, modules: Record<string, string> | 'debian') {
  needProgram(context, 'python3')
  const root = dirname(scratchFile(context, ''))
  const [store, bin, log] = [join(root, 'var/lib/selinux/default'), join(root, 'bin'), join(root, 'calls')]
  for (const folder of [store, bin, join(root, 'etc/selinux')]) mkdirSync(folder, { recursive: true })
  writeFileSync(join(root, 'etc/selinux/semanage.conf'), 'module-store = direct\nexpand-check = 0\n')
  const program = (name: string, text: string) =>
    writeFileSync(join(bin, name), `#!/bin/sh\necho "${name} $*" >> '${log}'\n${text}\n`, { mode: 0o755 })
  program('semodule', `exec '${needProgram(context, 'semodule')}' -p '${root}' -s default -N "$@"`)
  program('getsebool', 'echo "$1 --> off"')
  program('setsebool', '')
  const semodule = (...args: string[]) => execFileSync(join(bin, 'semodule'), args, { cwd: root, encoding: 'utf8' })

  if (modules === 'debian') {
    needDebianPolicy(context)
    try {
      cpSync(DEBIAN_STORE, store, { recursive: true })
    } catch {
      // Only root may read the store, so others build one from the package's modules.
      const packages = '/usr/share/selinux/default'
      if (!existsSync(packages)) missing(context, packages)
      execFileSync('sh', ['-c', `'${join(bin, 'semodule')}' -X 100 -i ${packages}/*.pp.bz2`])
    }
  } else {
    for (const [name, text] of Object.entries(modules)) writeFileSync(join(root, `${name}.cil`), text)
    semodule('-X', '100', ...Object.keys(modules).flatMap((name) => ['-i', `${name}.cil`]))
  }

  const kernelPolicy = join(store, 'active/policy.kern')
  const sh = (...args: string[]) => {
    writeFileSync(log, '')
    const env = { ...process.env, PATH: `${bin}${delimiter}${process.env.PATH}` }
    const { status, stdout, stderr } = spawnSync('sh', args, { cwd: root, env, encoding: 'utf8' })
    const changes = readFileSync(log, 'utf8').match(/^(setsebool .*|semodule .*-[idre] .*)$/gm) ?? []
    return { status, stdout, stderr, changes }
  }
  return {
    root,
    kernelPolicy,
    modulesFolder: join(store, 'active/modules'),
    program,
    sh,
    listing: () => semodule('--list-modules=full'),
    db: () => readPolicy(fileAt(kernelPolicy)),
    install(name: string, script: string, ...args: string[]) {
      writeFileSync(join(root, `${name}.sh`), script)
      return sh(`${name}.sh`, ...args)
    },
    undo: (name: string) => sh(`${name}-undo.sh`),
  }
}
