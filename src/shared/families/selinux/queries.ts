/** Everything in a SELinux policy that can be picked by name. Each list is sorted. */
export interface SelinuxNames {
  types: SelinuxType[]
  attributes: { name: string; members: number }[]
  aliases: { name: string; type: string }[]
  /** `range` is absent where the policy has no MLS. */
  users: { name: string; roles: string[]; range?: string }[]
  roles: string[]
  classes: { name: string; permissions: string[] }[]
  booleans: SelinuxBoolean[]
}

export interface SelinuxType {
  name: string
  /** Whether some role may run a process in it. */
  domain: boolean
  permissive: boolean
}

export interface SelinuxBoolean {
  name: string
  stored: boolean
  /** How many rules hang on it. */
  rules: number
}

/** One type or attribute in full. */
export interface SelinuxTypeDetails {
  /** The primary name, also when an alias was asked for. */
  name: string
  isAttribute: boolean
  aliases: string[]
  /** A type's attributes, or an attribute's types. */
  related: string[]
  roles: string[]
  permissive: boolean
  boundedBy?: string
  /** Valid contexts for a process of this type, the most usual first. */
  contexts: string[]
}

export const SELINUX_RULE_KINDS = [
  'allow',
  'auditallow',
  'dontaudit',
  'allowxperm',
  'auditallowxperm',
  'dontauditxperm',
  'type_transition',
  'type_change',
  'type_member',
  'range_transition',
  'role_allow',
  'role_transition',
  'constrain',
] as const
export type SelinuxRuleKind = (typeof SELINUX_RULE_KINDS)[number]

export const MAX_RULES_PER_PAGE = 1000

/** A rule must fit every field that is given. An empty field counts as not given. */
export interface RuleQuery {
  /** Default: `allow`. */
  kinds?: SelinuxRuleKind[]
  /** A type, alias or attribute; a role for role rules. */
  source?: string
  target?: string
  /** Match `source` and `target` only as written in a rule, not through attributes. */
  direct?: boolean
  class?: string
  /** The rule has at least one of them. */
  permissions?: string[]
  /** The rule's condition mentions it. */
  boolean?: string
  /** Values that replace the stored ones in working out `enabled`. */
  bools?: Record<string, boolean>
  offset?: number
  /** Default 100, at most `MAX_RULES_PER_PAGE`. */
  limit?: number
}

export interface SelinuxRule {
  kind: SelinuxRuleKind
  /** As `sesearch` prints it. */
  text: string
  /** For a conditional rule: whether it is in force. */
  enabled?: boolean
}

export interface RulePage {
  total: number
  offset: number
  rules: SelinuxRule[]
}

/** What was understood of the output of `ps -eZ` and `ls -Z`. */
export interface SnapshotContents {
  contexts: { context: string; processes: string[] }[]
  /** How many files can be executed. Absent where none are listed, so that one of every type is assumed. */
  files?: number
  warnings: string[]
}

/** What an open SELinux policy can be asked besides safety questions. A wrong name is an `InputError`. */
export interface SelinuxQueries {
  names(): SelinuxNames
  describeType(name: string): SelinuxTypeDetails
  /** A valid context for a process of this type, or nothing where no role may run it. */
  suggestContext(type: string): string | undefined
  /** A valid context for each user, role and type that go together. */
  contexts(): string[]
  readSnapshot(text: string): SnapshotContents
  searchRules(query: RuleQuery): RulePage
}
