import { execFileSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { TestContext } from 'vitest'
import { scratchFolder } from './cli'
import { needDebianPolicy, needProgram } from './needs'

/** A compiled policy with its CIL edited, in a folder that lasts as long as the test. */
export function recompiled(context: TestContext, policy: string, edit: (cil: string) => string) {
  const cwd = scratchFolder()
  const run = (program: string, ...args: string[]) =>
    execFileSync(needProgram(context, program), args, { cwd, stdio: 'pipe' })
  run('checkpolicy', '-M', '-b', '-C', '-o', 'policy.cil', policy)
  const source = join(cwd, 'policy.cil')
  const cil = readFileSync(source, 'utf8')
  // Left alone, secilc drops the attributes that no rule names.
  const attributes = cil.match(/(?<=^\(typeattribute )[^)]+/gm) ?? []
  writeFileSync(source, `${edit(cil)}\n(expandtypeattribute (${attributes.join(' ')}) false)\n`)
  run('secilc', '-M', 'true', '-N', '-c', '33', '-f', 'contexts', '-o', 'policy.33', 'policy.cil')
  return join(cwd, 'policy.33')
}

/** Debian's policy with one more rule. `question` is safe on Debian's own file, and unsafe on `path`. */
export function debianWithAddedRule(context: TestContext) {
  return {
    path: recompiled(
      context,
      needDebianPolicy(context),
      (cil) => `${cil}\n(allow user_sudo_t pppd_t (process (transition)))`,
    ),
    rule: 'allow user_sudo_t pppd_t:process transition;',
    question: { from: 'user_u:user_r:user_t:s0', reach: 'pppd_t' },
  }
}
