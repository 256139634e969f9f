import type { PolicyDb } from '../binary/policy-db'

/** The kernel's numbers for the policy capabilities that bear on a step. */
const NUMBERS = { open_perms: 1, nnp_nosuid_transition: 5, memfd_class: 13 }

export function hasCapability(db: PolicyDb, name: keyof typeof NUMBERS): boolean {
  return db.capabilities.includes(NUMBERS[name])
}
