import { COMMON_FIELDS, type Field, type FieldName } from '../api/fields'
import { FAMILIES, familyOf } from '.'
import type { ActorTerms, Family, PolicyKind } from './family'

/** The fields of all families, for what reads a question before it knows the policy. */
export const QUESTION_FIELDS = Object.entries(
  Object.assign({}, COMMON_FIELDS, ...FAMILIES.map(({ fields }) => fields)),
) as [FieldName, Field][]

export function familiesTaking(field: FieldName): Family[] {
  return FAMILIES.filter(({ takes, fields = {} }) => takes.includes(field) || field in fields)
}

/** Each kind of policy that can be opened, for a sentence that lists them. */
export const READABLE_POLICIES: string[] = FAMILIES.map(({ words: { one, forms } }) =>
  forms ? `${one} (${forms})` : one,
)

/** The actor in the label of a step, such as the type in a whole context. */
export function actorIn(label: string): string {
  for (const family of FAMILIES) {
    const actor = family.actorIn?.(label)
    if (actor !== undefined) return actor
  }
  return label
}

/** The field by which a question names what an actor reaches: a family has either leaks or things to become. */
export function reachField(kind: PolicyKind): 'reach' | 'leak' {
  return familyOf(kind).takes.includes('reach') ? 'reach' : 'leak'
}

export function actorTerms(kind: PolicyKind): ActorTerms {
  return familyOf(kind).actors ?? { noun: 'actor', verb: 'become' }
}
