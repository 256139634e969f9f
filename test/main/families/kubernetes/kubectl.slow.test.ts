// Whatever kubectl reads from a file, Leakpath reads the same, or refuses the file. kubectl runs offline, with no cluster.

import { spawnSync } from 'node:child_process'
import { existsSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { expect, test } from 'vitest'
import { objectsIn } from '../../../../src/main/families/kubernetes/manifests/documents'
import { resolve } from '../../../../src/main/families/kubernetes/manifests/scalars'
import { decodeVerbatim } from '../../../../src/main/input/text'
import { InputError } from '../../../../src/shared/api/input-error'
import { scratchFolder } from '../../../support/cli'
import { seeded, times } from '../../../support/generators/random'
import { missing } from '../../../support/needs'
import { oddFile } from './odd-yaml'

const FILES = Number(process.env.LEAKPATH_YAML_FILES ?? 4000)
const SEED = Number(process.env.LEAKPATH_YAML_SEED ?? 1)

/** For each text its objects, or nothing where kubectl refuses it. One run reads them all, with a mark after each. */
function readByKubectl(kubectl: string, texts: string[]) {
  const folder = scratchFolder()
  const nameOf = (at: number) => `f${String(at).padStart(6, '0')}`
  for (const [at, text] of texts.entries()) {
    writeFileSync(join(folder, `${nameOf(at)}.yaml`), text)
    writeFileSync(join(folder, `${nameOf(at)}z.yaml`), 'apiVersion: v1\nkind: Mark\n')
  }
  const args = ['patch', '--local', '--type', 'merge', '--patch', '{}', '--output', 'json', '--filename', folder]
  const env = { HOME: folder, KUBECONFIG: join(folder, 'none') }
  const { stdout, stderr } = spawnSync(kubectl, args, { env, encoding: 'utf8', maxBuffer: 2 ** 30 })
  const read: object[][] = [[]]
  for (const object of JSON.parse(`[${stdout.replace(/^\}\n\{/gm, '},{')}]`))
    if (object.kind === 'Mark') read.push([])
    else read.at(-1).push(object)
  expect(read.length, stderr.slice(0, 2000)).toBe(texts.length + 1)
  const refused = new Set(stderr.match(/f\d{6}(?=\.yaml)/g))
  // An object without a version cannot be applied.
  return texts.map((_, at) =>
    refused.has(nameOf(at)) || read[at].some((each) => !('apiVersion' in each)) ? undefined : read[at],
  )
}

/** Through the accessors that the readers use, which refuse what is disputed. */
function plain(field) {
  const { node } = field
  if (node.kind === 'sequence') return field.items().map(plain)
  if (node.kind === 'mapping') return Object.fromEntries(field.keys().map((key) => [key, plain(field.at(key))]))
  if (node.value === null || !node.isPlain) return node.value
  return typeof resolve(node.value) === 'boolean' ? field.flag() : (field.number() ?? node.value)
}

function readByLeakpath(text: string) {
  try {
    const source = { name: 'f', text: decodeVerbatim({ name: 'f', bytes: Buffer.from(text) }) }
    return [...objectsIn(source)].map(({ object, kind }) => ({ apiVersion: 'v1', ...plain(object), kind }))
  } catch (error) {
    if (error instanceof InputError) return undefined
    throw error
  }
}

test('seeded YAML and JSON is read as kubectl reads it, or refused', (context) => {
  const kubectl = join(process.env.LEAKPATH_KUBERNETES_TOOLS ?? '', 'kubectl')
  if (!existsSync(kubectl)) missing(context, 'kubectl, in the folder that LEAKPATH_KUBERNETES_TOOLS names')
  const texts = times(FILES, (at) => oddFile(seeded(SEED * 1e6 + at)))
  const accepted = readByKubectl(kubectl, texts).flatMap((theirs, at) =>
    theirs ? { text: texts[at], theirs, ours: readByLeakpath(texts[at]) } : [],
  )
  const read = accepted.filter(({ ours }) => ours)
  const asJson = (value) => JSON.parse(JSON.stringify(value))
  const different = read.filter(({ ours, theirs }) => !isDeepStrictEqual(asJson(ours), asJson(theirs)))
  expect(different.sort((a, b) => a.text.length - b.text.length).slice(0, 3)).toEqual([])
  // Refusing everything would pass too.
  expect(accepted.length).toBeGreaterThan(FILES / 4)
  expect(read.length).toBeGreaterThan(accepted.length * 0.7)
})
