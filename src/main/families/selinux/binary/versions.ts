/** The policy version that brought each change to the format. */
export const VERSION = {
  oldest: 24,
  nameTransitions: 25,
  roleTransitionClass: 26,
  objectDefaults: 27,
  defaultType: 28,
  constraintNames: 29,
  extendedPermissions: 30,
  infiniband: 31,
  groupedNameTransitions: 33,
  conditionalExtendedPermissions: 34,
  neverAudit: 35,
  newest: 35,
} as const
