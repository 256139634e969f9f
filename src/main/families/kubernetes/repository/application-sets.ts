// The Applications that an ApplicationSet makes from a written list, or from the folders of this repository.

import { posix } from 'node:path'
import { foldersAbove } from '../../../../shared/families/kubernetes/repository'
import { distinct } from '../../collections'
import { resolved, type Tree } from './tree'
import {
  type Dict,
  dictAt,
  dictsAt,
  groupOf,
  isDict,
  kindOf,
  mapTexts,
  namespaceOf,
  textAt,
  type Value,
} from './values'

type Parameters = ReadonlyMap<string, string>

export function isApplicationSet(object: Dict): boolean {
  return groupOf(object) === 'argoproj.io' && kindOf(object) === 'ApplicationSet'
}

function flattened(value: Value, name: string): [string, string][] {
  if (!isDict(value)) return typeof value === 'object' ? [] : [[name, String(value)]]
  return Object.entries(value).flatMap(([key, each]) => flattened(each, name ? `${name}.${key}` : key))
}

/** A star stands for a whole name or its end. Nothing for any other pattern. */
function matches(pattern: string, path: string): boolean | undefined {
  if (/[?[{]|\*[^/]/.test(pattern)) return undefined
  const [wanted, parts] = [(resolved('', pattern) ?? '').split('/'), path.split('/')]
  const fits = (part: string, at: number): boolean =>
    part.endsWith('*') ? !!parts[at]?.startsWith(part.slice(0, -1)) : part === parts[at]
  return wanted.length === parts.length && wanted.every(fits)
}

function ofFolders(tree: Tree, git: Dict): Parameters[] | undefined {
  const patterns = dictsAt(git, 'directories').map((each) => ({
    text: textAt(each, 'path') ?? '',
    isOut: !!each.exclude,
  }))
  if (patterns.some(({ text }) => matches(text, '') === undefined)) return undefined
  const folders = distinct(tree.below('').flatMap(foldersAbove)).filter((path) => {
    const fitting = patterns.filter(({ text }) => matches(text, path))
    return path !== '' && fitting.length > 0 && !fitting.some(({ isOut }) => isOut)
  })
  if (folders.length === 0) return undefined
  return folders.map(
    (path) =>
      new Map([
        ...(['path', 'path.path'] as const).map((name): [string, string] => [name, path]),
        ['path.basename', posix.basename(path)],
        [
          'path.basenameNormalized',
          posix
            .basename(path)
            .toLowerCase()
            .replace(/[^a-z0-9.-]/g, '-'),
        ],
        ...path.split('/').flatMap((part, at): [string, string][] => [
          [`path[${at}]`, part],
          [`index .path.segments ${at}`, part],
        ]),
      ]),
  )
}

/** Nothing where a generator asks a cluster or a server, or the template does more than fill in parameters. */
export function applicationsOf(tree: Tree, set: Dict): Dict[] | undefined {
  const rows = dictsAt(set, 'spec', 'generators').flatMap((generator) => {
    const [list, git] = [dictAt(generator, 'list'), dictAt(generator, 'git')]
    if (Object.keys(generator).length > 1 || list.template || git.template || list.elementsYaml) return undefined
    return list.elements ? dictsAt(list, 'elements').map((each) => new Map(flattened(each, ''))) : ofFolders(tree, git)
  })
  if (rows.length === 0 || rows.includes(undefined) || dictAt(set, 'spec').templatePatch) return undefined
  const made = rows.map((row) => {
    const filled = (text: string): string =>
      text.replace(/\{\{ *\.?([^{}]{0,99}?) *\}\}/g, (whole, name: string) => row?.get(name) ?? whole)
    const template = mapTexts(dictAt(set, 'spec', 'template'), filled)
    const metadata = { name: textAt(template, 'metadata', 'name') ?? '', namespace: namespaceOf(set) ?? null }
    return { apiVersion: 'argoproj.io/v1alpha1', kind: 'Application', metadata, spec: dictAt(template, 'spec') }
  })
  return JSON.stringify(made.map(({ spec }) => spec)).includes('{{') ? undefined : made
}
