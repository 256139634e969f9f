// What both sides know of each policy family. Code elsewhere asks a family what it can do, never which one it is.

import { acm } from './acm'
import { arbac } from './arbac'
import type { Family, PolicyKind } from './family'
import { kubernetes } from './kubernetes'
import { selinux } from './selinux'

export const FAMILIES: readonly Family[] = [acm, arbac, selinux, kubernetes]

/** The family of the models that the editor and the forms write. */
export const MODEL_KIND: PolicyKind = acm.kind

export function familyOf(kind: PolicyKind): Family {
  return FAMILIES.find((family) => family.kind === kind) as Family
}
