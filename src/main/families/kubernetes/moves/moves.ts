import { admissionPolicy, webhook } from './admission'
import { createBinding, editBinding, emptyRole, lendRules, widenRole } from './granting'
import {
  impersonate,
  impersonateGroup,
  impersonateWithin,
  joinGroup,
  nodeCertificate,
  signCertificate,
} from './impersonation'
import type { Move } from './move'
import {
  attach,
  claimHostVolume,
  createPod,
  debug,
  editPod,
  editWorkload,
  exec,
  hostEscape,
  kubelet,
  nodeToken,
  relaxPodSecurity,
} from './pods'
import { bootstrapToken, createAccount, createNamespace, makeToken, readToken, requestToken } from './tokens'

/** Of two that achieve the same as quickly, the earlier is shown: it is the plainer, or takes less for granted. */
export const MOVES: readonly Move[] = [
  ...[createBinding, widenRole, editBinding],
  ...[requestToken, readToken, makeToken, impersonateGroup, impersonate, impersonateWithin],
  ...[createPod, editWorkload, exec, editPod, debug, attach, kubelet],
  ...[signCertificate, nodeCertificate, nodeToken, bootstrapToken],
  ...[createAccount, createNamespace, relaxPodSecurity, claimHostVolume, hostEscape, webhook, admissionPolicy],
  ...[joinGroup, lendRules, emptyRole],
]

export function moveNamed(name: string): Move | undefined {
  return MOVES.find((move) => move.name === name)
}
