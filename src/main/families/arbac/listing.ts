import type { ChannelInput } from '../../../shared/api/channels'
import type { ArbacEntries, ArbacEntry } from '../../../shared/families/arbac/channels'
import { printAssignment, printRule } from './entries'
import { keywordOf } from './names'
import type { ArbacFile } from './syntax'

/** One page of a section's entries. */
export function listEntries(
  file: ArbacFile,
  { section, search, offset, limit }: ChannelInput<'arbac.entries'>,
): ArbacEntries {
  const words = search.toLowerCase().split(/\s+/)
  const entries: ArbacEntry[] = []
  let total = 0
  const offer = (text: string, fields: () => Omit<ArbacEntry, 'text'>): void => {
    const body = text.slice(section.length).toLowerCase()
    if (!words.every((word) => body.includes(word))) return
    if (total++ >= offset && entries.length < limit) entries.push({ text, ...fields() })
  }
  const nameOf = (role: number): string => file.roles.at(role).text
  if (section === 'UA') {
    for (const [{ text: first }, { text: role }] of file.assignments)
      offer(printAssignment(first, role), () => ({ first, role, holds: [], lacks: [] }))
  } else {
    file[section === 'CA' ? 'canAssign' : 'canRevoke'].forEach((rule) => {
      const { admin, condition, target } = rule
      offer(printRule(file, section, rule), () => ({
        first: nameOf(admin),
        holds: condition.filter((role) => role >= 0 && keywordOf(file.roles.at(role)) !== 'TRUE').map(nameOf),
        lacks: condition.filter((role) => role < 0).map((role) => nameOf(~role)),
        role: nameOf(target),
      }))
    })
  }
  return { entries, total }
}
