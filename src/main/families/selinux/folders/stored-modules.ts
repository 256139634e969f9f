import type { Source } from '../../../../shared/language/span'
import type { StoredModule } from '../binary/policy-db'
import { type Item, itemsOf, parseLists } from '../source-text/lists'

const IN_STORE = /(?:^|\/)\d+\/([^/]+)\/cil$/
const DECLARATION = /^(type|typealias|typeattribute|role|roleattribute|user|boolean|tunable|class|common|macro|block)$/

/** Whether these are the files of a module store, from which each enabled module was chosen. */
export function isFromStore(sources: readonly Source[]): boolean {
  return sources.some(({ name }) => IN_STORE.test(name))
}

function declaredIn(items: readonly Item[], keyword: RegExp, prefix = ''): string[] {
  return items.flatMap((item) => {
    const [head = '', name, ...body] = itemsOf(item)
    const own = typeof head === 'string' && keyword.test(head) ? [`${prefix}${name}`] : []
    if (head === 'optional') return declaredIn(body, keyword, prefix)
    return head === 'block' ? [...own, ...declaredIn(body, keyword, `${prefix}${name}.`)] : own
  })
}

/** An optional block is left out where a name in it is missing. Any other statement stops the build. */
function addRequired(items: readonly Item[], names: Set<string>): Set<string> {
  for (const item of items) {
    if (typeof item === 'string') names.add(item.replace(/^\./, ''))
    else if (item.items[0] !== 'optional') addRequired(item.items, names)
  }
  return names
}

/** Files that were added to the store's are no modules, but they too may require one. */
export function storedModules(sources: readonly Source[]): Map<string, StoredModule> {
  const modules = sources.map((source) => {
    const items = parseLists(source)
    return {
      name: IN_STORE.exec(source.name)?.[1],
      file: source.name,
      types: declaredIn(items, /^type$/),
      declared: declaredIn(items, DECLARATION),
      required: addRequired(items, new Set()),
    }
  })
  return new Map(
    modules.flatMap((module) => {
      const neededBy = modules
        .filter((other) => other !== module && module.declared.some((name) => other.required.has(name)))
        .map(({ name, file }) => name ?? file)
      return module.name === undefined ? [] : [[module.name, { types: module.types, neededBy }] as const]
    }),
  )
}
