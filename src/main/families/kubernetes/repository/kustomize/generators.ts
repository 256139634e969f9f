import { posix } from 'node:path'
import { isControllerConfigMap } from '../../controllers/config-maps'
import { type Dict, dictAt, dictsAt, type Item, only, put, textAt, textsAt } from '../values'

const KINDS = { configMapGenerator: 'ConfigMap', secretGenerator: 'Secret' }

type TextOf = (path: string) => string | undefined

function literalsOf(generator: Dict, textOf: TextOf): string[] {
  const fromFiles = textsAt(generator, 'files').map((entry) => {
    const [path = '', key = posix.basename(path)] = entry.split('=').reverse()
    return `${key}=${textOf(path) ?? ''}`
  })
  const fromEnvs = [...textsAt(generator, 'envs'), textAt(generator, 'env') ?? []]
    .flat()
    .flatMap((path) => textOf(path)?.match(/^[ \t]*[^#\s=]+=.*/gm) ?? [])
  return [...textsAt(generator, 'literals'), ...fromFiles, ...fromEnvs.map((line) => line.trimStart())]
}

/** The generators with what they read written out. A Secret needs only its name, so its values go no further. */
export function generatorsIn(written: Dict, textOf: TextOf, missing: (path: string) => void): Dict {
  const entries = Object.keys(KINDS).flatMap((key) => {
    const generators = dictsAt(written, key).map((generator) => {
      const isNeeded = key === 'configMapGenerator' && isControllerConfigMap(textAt(generator, 'name') ?? '')
      const literals = literalsOf(generator, (path) => {
        const text = textOf(path)
        if (text === undefined && isNeeded) missing(path)
        return text
      })
      return {
        ...only(generator, ['name', 'namespace', 'behavior', 'type']),
        options: only(dictAt(generator, 'options'), ['labels', 'annotations']),
        ...(key === 'configMapGenerator' && { literals }),
      }
    })
    return generators.length > 0 ? [[key, generators]] : []
  })
  return Object.fromEntries(entries)
}

/** The objects that the generators make. One that merges or replaces changes its namesake. */
export function generated(settings: Dict, file: string, namesakeOf: (made: Dict) => Dict | undefined): Item[] {
  return Object.entries(KINDS).flatMap(([key, kind]) =>
    dictsAt(settings, key).flatMap((generator) => {
      const data = Object.fromEntries(
        textsAt(generator, 'literals').map((literal) => {
          const [name = '', ...rest] = literal.split('=')
          return [name, rest.join('=').replace(/^(["'])(.*)\1$/s, '$2')]
        }),
      )
      const metadata = { ...only(generator, ['name', 'namespace']), ...dictAt(generator, 'options') }
      const value = { apiVersion: 'v1', kind, metadata, ...only(generator, ['type']), data }
      const behavior = textAt(generator, 'behavior') ?? 'create'
      const earlier = behavior === 'create' ? undefined : namesakeOf(value)
      if (!earlier) return { value, file }
      put(earlier, ['data'], { ...(behavior === 'merge' && dictAt(earlier, 'data')), ...data })
      return []
    }),
  )
}
