import { printName } from '../print-formula'
import type { Files } from './items'
import { eachName, type Role } from './names'
import { replacing, type TextEdit } from './text-edit'

/** Renames a component or a member of a set wherever it is meant, and nowhere else. */
export function rename(
  files: Files,
  role: Extract<Role, 'component' | 'element'>,
  from: string,
  to: string,
): TextEdit[] {
  const edits: TextEdit[] = []
  const printed = printName(to)
  eachName(
    files.flatMap(({ items }) => items),
    (name, found, bound) => {
      if (found !== role || name.text !== from) return
      const wouldBeHidden = role === 'element' && printed === to && bound.some(({ text }) => text === to)
      edits.push(replacing(name, wouldBeHidden ? `"${to}"` : printed))
    },
  )
  return edits
}
