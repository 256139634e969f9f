// The ways in which controllers' settings pick out namespaces and kinds.

import { runInNewContext } from 'node:vm'
import { NEW } from '../cluster/things'
import type { Field } from '../manifests/field'
import type { Requirement } from '../manifests/objects'
import { readSelector } from '../manifests/read-rbac'

const MOST_MILLISECONDS = 1000

/** The pattern is the input's, so it may be one that we cannot read, or that never ends. Then the result is `otherwise`. */
export function matchingRegex(pattern: string, names: readonly string[], otherwise = names): readonly string[] {
  try {
    const code = 'const regex = new RegExp(pattern); names.filter((name) => regex.test(name))'
    return runInNewContext(code, { pattern, names }, { timeout: MOST_MILLISECONDS })
  } catch {
    return otherwise
  }
}

export function isGlob(pattern: string): boolean {
  return /[*?[{]/.test(pattern)
}

export function matchingGlob(glob: string, names: readonly string[], otherwise = names): readonly string[] {
  if (glob === '*') return names
  // A placeholder that another tool fills in may stand for any name.
  if (/\$[{(]/.test(glob)) return otherwise
  if (!isGlob(glob)) return names.filter((name) => name === glob)
  if (/^[\w.-]+\*$/.test(glob)) return names.filter((name) => name.startsWith(glob.slice(0, -1)))
  const parts: Record<string, string> = { '*': '.*', '?': '.', '[!': '[^', '{': '(?:', '}': ')', ',': '|' }
  return matchingRegex(
    `^(?:${glob.replace(/\[!|[*?{},.+()|^$]/g, (part) => parts[part] ?? `\\${part}`)})$`,
    names,
    otherwise,
  )
}

/** Each is a glob, or a regular expression between slashes. A namespace that is yet to be made can be named to fit. */
export function matchingAny(patterns: readonly string[], namespaces: readonly string[]): Set<string> {
  return new Set(
    patterns.flatMap((pattern) => {
      const [, regex] = /^\/(.*)\/$/.exec(pattern) ?? []
      const found = regex === undefined ? matchingGlob(pattern, namespaces) : matchingRegex(regex, namespaces)
      return regex !== undefined || isGlob(pattern) ? [...found, NEW] : found
    }),
  )
}

export function textsIn(list: Field): string[] {
  return list.items().flatMap((each) => each.text() ?? [])
}

/** A label selector that is left out is none, and an empty one selects everything. */
export function selectorIn(field: Field): Requirement[] | undefined {
  return field.isGiven ? readSelector(field) : undefined
}
