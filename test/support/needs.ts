import { existsSync } from 'node:fs'
import { delimiter, join, resolve } from 'node:path'
import type { TestContext } from 'vitest'

export const ROOT = resolve(import.meta.dirname, '../..')
/** The folder of real policies and their right answers. */
export const CASES = resolve(process.env.LEAKPATH_CASES ?? join(ROOT, 'cases'))
export const DEBIAN_POLICY = '/etc/selinux/default/policy/policy.33'

export function findProgram(name: string) {
  const folders = (process.env.PATH ?? '').split(delimiter)
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path))
}

/** Skips with the name of what is missing, or fails where CI has promised to install it. */
export function missing(context: TestContext, what: string): never {
  if (process.env.LEAKPATH_REQUIRE_PROGRAMS) throw new Error(`${what} is missing`)
  return context.skip(`${what} is missing`)
}

export function needProgram(context: TestContext, name: string) {
  return findProgram(name) ?? missing(context, `the program ${name}`)
}

export function needDebianPolicy(context: TestContext) {
  return existsSync(DEBIAN_POLICY) ? DEBIAN_POLICY : missing(context, 'the package selinux-policy-default')
}

/** The real cases are other people's files, so even CI may run without them. */
export function needCase(context: TestContext, path: string) {
  return existsSync(CASES) ? join(CASES, path) : context.skip('LEAKPATH_CASES names no folder of real cases')
}
