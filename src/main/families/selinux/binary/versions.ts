/** The policy version that brought each change to the format. */
export const VERSION = {
  oldest: 15,
  booleans: 16,
  ipv6: 17,
  mls: 19,
  /** Rules may name attributes, and are stored one kind at a time. */
  attributesInRules: 20,
  rangeTransitionClass: 21,
  capabilities: 22,
  permissive: 23,
  /** Attributes have names from here on, too. */
  bounds: 24,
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
