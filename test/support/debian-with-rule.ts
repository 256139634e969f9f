import { execFileSync } from 'node:child_process'
import { appendFileSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { TestContext } from 'vitest'
import { scratchFolder } from './cli'
import { needDebianPolicy, needProgram } from './needs'

/** A compiled policy with these CIL statements added, in a folder that lasts as long as the test. */
export function withAddedCil(context: TestContext, policy: string, cil: string) {
  const cwd = scratchFolder()
  const run = (program: string, ...args: string[]) =>
    execFileSync(needProgram(context, program), args, { cwd, stdio: 'pipe' })
  run('checkpolicy', '-M', '-b', '-C', '-o', 'policy.cil', policy)
  const source = join(cwd, 'policy.cil')
  // Left alone, secilc drops the attributes that no rule names.
  const attributes = readFileSync(source, 'utf8').match(/(?<=^\(typeattribute )[^)]+/gm) ?? []
  appendFileSync(source, `\n(expandtypeattribute (${attributes.join(' ')}) false)\n${cil}\n`)
  run('secilc', '-M', 'true', '-N', '-c', '33', '-f', 'contexts', '-o', 'policy.33', 'policy.cil')
  return join(cwd, 'policy.33')
}

/** Debian's policy with one more rule. `question` is safe on Debian's own file, and unsafe on `path`. */
export function debianWithAddedRule(context: TestContext) {
  return {
    path: withAddedCil(context, needDebianPolicy(context), '(allow user_sudo_t pppd_t (process (transition)))'),
    rule: 'allow user_sudo_t pppd_t:process transition;',
    question: { from: 'user_u:user_r:user_t:s0', reach: 'pppd_t' },
  }
}
