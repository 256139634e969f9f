import type { Source } from '../../../../shared/language/span'
import { type Item, itemsOf, type List, parseLists } from '../source-text/lists'

const EXTENDED_RULES = ['allowx', 'auditallowx', 'dontauditx']

/** A statement that an older secilc refuses. */
interface Later {
  readonly complaint: RegExp
  isSuch(list: List, isGuarded: boolean, complaint: RegExpExecArray): boolean
  note(complaint: RegExpExecArray): string
}

export function capabilityNote(name: string | undefined, program: string): string {
  return `This ${program} does not know the capability ${name}. The rest is compiled without it, and it is taken to be on.`
}

export const UNKNOWN_CAPABILITY = /Invalid policycap \((\w+)\)/

const LATER: readonly Later[] = [
  {
    complaint: UNKNOWN_CAPABILITY,
    isSuch: ({ items }, _, [, name]) => items[0] === 'policycap' && items[1] === name,
    note: ([, name]) => capabilityNote(name, 'secilc'),
  },
  {
    complaint: /Unknown keyword typeneveraudit/,
    isSuch: ({ items }) => items[0] === 'typeneveraudit',
    note: () => 'This secilc does not know typeneveraudit, so it is left out. It only silences the log.',
  },
  {
    complaint: /\w+x is not allowed in booleanif/,
    isSuch: ({ items }, isGuarded) => isGuarded && EXTENDED_RULES.includes(items[0] as string),
    note: () =>
      'This secilc takes no extended permissions under a boolean, so those are left out. No answer depends on them.',
  },
  {
    complaint: /Unknown permissionx kind, nlmsg/,
    isSuch: ({ items }) =>
      [...EXTENDED_RULES, 'neverallowx'].includes(items[0] as string) && itemsOf(items[3])[0] === 'nlmsg',
    note: () =>
      'This secilc does not know extended permissions for netlink, so those are left out. No answer depends on them.',
  },
]

/** The lists that pass the test, or in their place the branch or condition that would be left empty. */
function doomed(item: Item, isSuch: (list: List, isGuarded: boolean) => boolean, isGuarded = false): List[] {
  if (typeof item === 'string') return []
  if (isSuch(item, isGuarded)) return [item]
  const [head] = item.items
  const body = item.items.slice(head === 'booleanif' ? 2 : 1)
  const inside = body.flatMap((each) => doomed(each, isSuch, isGuarded || head === 'booleanif'))
  const isEmptied =
    ['booleanif', 'true', 'false'].includes(head as string) && body.every((each) => inside.includes(each as List))
  return isEmptied && inside.length > 0 ? [item] : inside
}

/** The sources without what secilc complained of, where it can be spared. Lines keep their numbers. */
export function withoutLater(sources: readonly Source[], log: string): { sources: Source[]; note: string } | undefined {
  for (const { complaint, isSuch, note } of LATER) {
    const found = complaint.exec(log)
    if (!found) continue
    const rest = sources.map((source) => {
      const lists = parseLists(source).flatMap((item) =>
        doomed(item, (list, isGuarded) => isSuch(list, isGuarded, found)),
      )
      const pieces = lists.map(
        ({ start, end }, at) =>
          source.text.slice(lists[at - 1]?.end ?? 0, start) + source.text.slice(start, end).replace(/[^\n]/g, ''),
      )
      return { name: source.name, text: pieces.join('') + source.text.slice(lists.at(-1)?.end ?? 0) }
    })
    if (rest.some(({ text }, at) => text !== sources[at]?.text)) return { sources: rest, note: note(found) }
  }
  return undefined
}
