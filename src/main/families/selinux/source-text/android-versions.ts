// A vendor's rules name the platform's types through attributes such as `shell_33_0`. A mapping file fills those.

import type { Gap } from '../../../../shared/api/gaps'
import { InputError } from '../../../../shared/api/input-error'
import type { Source } from '../../../../shared/language/span'
import { digestOf } from '../../../input/digest'
import { counted } from '../rules/wording'

/** Versions are 26.0 to 34.0, 10000.0 in development, and a year and month since. */
const VERSION = String.raw`(?:[23]\d|10000)_\d|20[2-9]\d[01]\d`
const DECLARED = new RegExp(String.raw`\(typeattribute\s+(\w+?)_(${VERSION})\s*\)`, 'g')
const FILLED = new RegExp(String.raw`\(typeattributeset\s+(\w+_(?:${VERSION}))\s`, 'g')

function withoutComments(text: string): string {
  return text.replace(/^\s*;.*/gm, '')
}

export function versionsNamedIn(text: string): string[] {
  return [
    ...new Set(Array.from(withoutComments(text).matchAll(DECLARED), ([, , version = '']) => version.replace('_', '.'))),
  ]
}

/**
 * Without its mapping a set still compiles, and the vendor's rules for the platform's types vanish. A set with no
 * mapping at all is refused. One that lacks some partition's mapping has a gap.
 */
export function checkMappings(sources: readonly Source[]): Gap[] {
  const texts = sources.map(({ name, text }) => ({ name, text: withoutComments(text) }))
  const filled = new Set(texts.flatMap(({ text }) => Array.from(text.matchAll(FILLED), ([, name]) => name)))
  const empty = texts.flatMap(({ name: file, text }) =>
    Array.from(text.matchAll(DECLARED), ([, type = '', version = '']) => ({ file, type, version })).filter(
      ({ type, version }) => !filled.has(`${type}_${version}`),
    ),
  )
  if (empty.length === 0) return []
  const types = new Set(
    texts.flatMap(({ text }) => Array.from(text.matchAll(/\(type\s+(\w+)\s*\)/g), ([, name]) => name)),
  )
  const lost = [...new Map(empty.filter(({ type }) => types.has(type)).map((each) => [each.type, each])).values()]
  const [first] = lost
  if (!first) return []
  const { file, type, version } = first
  const mapping = `mapping/${version.replace('_', '.')}.cil`
  const fault = `${file} has ${counted(lost.length, 'versioned attribute')}, such as ${type}_${version}, that no mapping ties to a type, so the vendor's rules for them would be lost`
  if ([...filled].some((name) => name?.endsWith(`_${version}`))) {
    const remedy = `Add the ${mapping} of each of system, system_ext and product.`
    const untied = new Set(empty.map((each) => `${each.type}_${each.version}`))
    const lines = texts.flatMap(({ text }) => text.split('\n'))
    const rules = lines.filter((line) => line.match(/\w+_\d+/g)?.some((name) => untied.has(name)))
    const digest = digestOf(rules.sort())
    return [{ id: `mapping:${version.replace('_', '.')}`, what: `${fault}.`, remedy, digest }]
  }
  throw new InputError(`This Android policy is incomplete: ${fault}. Add ${mapping}, or open the whole folder.`)
}
