// What each policy family adds to the screens, which are themselves written for any family.

import type { PolicyKind } from '../../shared/families/family'
import { acm } from './acm'
import { arbac } from './arbac'
import { kubernetes } from './kubernetes'
import { selinux } from './selinux'
import type { FamilyView } from './view'

const VIEWS: readonly FamilyView[] = [acm, arbac, selinux, kubernetes]

export function viewOf(kind: PolicyKind): FamilyView {
  return VIEWS.find((view) => view.kind === kind) as FamilyView
}
