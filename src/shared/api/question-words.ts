import { FAMILIES } from '../families'
import type { Question } from './question'

export function questionTitle({ leak, from, only, reach, access }: Question): string {
  const target = reach ?? access
  if (only && target) return `Anyone but ${only.join(', ')} → ${target}`
  if (target) return `${from ?? 'Running processes'} → ${target}`
  const whom = only ? `anyone but ${only.join(', ')}` : from
  return leak === undefined ? 'The policy’s own question' : whom ? `${leak} for ${whom}` : leak
}

/** What sets a question apart from the plain one of the same title. */
export function questionQualifiers(question: Question): string[] {
  const { trust = [], exclude = [], cutRules = [], addRules = [] } = question
  return [
    ...FAMILIES.flatMap((family) => family.qualifiers?.(question) ?? []),
    ...trust.map((name) => `trusting ${name}`),
    ...addRules.map((rule) => `with ${rule}`),
    ...exclude.map((name) => `without ${name}`),
    ...cutRules.map((rule) => `without ${rule}`),
  ]
}

/** A question on one line of plain text. */
export function questionText(question: Question): string {
  const qualifiers = questionQualifiers(question).join(', ')
  return `${questionTitle(question)}${qualifiers && ` (${qualifiers})`}`
}
