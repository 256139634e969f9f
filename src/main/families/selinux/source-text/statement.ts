import type { Span } from '../../../../shared/language/span'

/** A rule as its author wrote it, in whichever language. */
export interface Statement {
  /** As in policy.conf: `allow`, `type_transition`, `bool`. */
  readonly keyword: string
  /** The names that may stand at each position, such as source, target, class and permission. `*` is any name. */
  readonly fields: readonly (readonly string[])[]
  /** Whether a boolean governs it. */
  readonly isGuarded: boolean
  /** For a rule of a macro, the outermost call. */
  readonly span: Span
}

export interface Written {
  readonly statements: Statement[]
  /** The names behind each attribute and alias. */
  readonly members: Map<string, string[]>
}

export const ANY = '*'

export function addMembers({ members }: Written, name: string, more: readonly string[]): void {
  members.set(name, (members.get(name) ?? []).concat(more))
}
