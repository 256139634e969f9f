import { FAMILIES } from '../families'
import type { Question } from './question'

function normalised(value: unknown): unknown {
  if (typeof value === 'string') return value.trim()
  if (typeof value !== 'object' || value === null) return value
  const members = Array.isArray(value) ? value : Object.entries(value).map((entry) => entry.join('='))
  return members.length > 0 ? [...new Set(members)].sort() : undefined
}

/**
 * Equal for questions that differ only in order, in whether defaults are spelt out, or in the gaps that they assume,
 * which an answer names itself. Any other field counts, so that a verdict is never shown for another question. Stored
 * runs are filed under it: changing it needs a migration.
 */
export function questionIdentity({ assume: _, ...question }: Question): string {
  const fields = Object.entries(
    FAMILIES.reduce((plain, family) => family.withoutDefaults?.(plain) ?? plain, question as Question),
  )
    .map(([name, value]) => [name, normalised(value)] as const)
    .filter(([, value]) => value !== undefined)
  return JSON.stringify(fields.sort(([a], [b]) => (a < b ? -1 : 1)))
}
