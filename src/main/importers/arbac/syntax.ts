/** A role or a user. Sections come in any order, so a name may be used before it is declared. */
export interface Name {
  readonly text: string
  /** Its place among the names of its kind, in order of first appearance. */
  readonly index: number
  /** The offset of its first appearance. */
  readonly start: number
  declared: boolean
}

/** A CA or CR entry. */
export interface Rule {
  /** Where it stands in the text, brackets included. */
  readonly start: number
  readonly end: number
  readonly admin: Name
  readonly target: Name
  /** Role indexes: `i` where the role must be held, `~i` where it must not. */
  readonly condition: readonly number[]
}

export interface Goal {
  /** Absent where any user will do. */
  readonly user?: Name
  readonly role: Name
}

export interface ArbacFile {
  readonly roles: ReadonlyMap<string, Name>
  readonly users: ReadonlyMap<string, Name>
  readonly assignments: [user: Name, role: Name][]
  /** The kinds of user under `Newusers`, each with the roles that it starts with. */
  readonly newcomers: Map<Name, Name[]>
  readonly canAssign: Rule[]
  readonly canRevoke: Rule[]
  readonly goals: Goal[]
  /** The keywords of the sections that were there, in upper case. */
  readonly sections: Set<string>
}

/** The keyword that stands in a rule in place of a role, in upper case. A declared role of that name wins. */
export function keywordOf(name: Name): string | undefined {
  return name.declared ? undefined : name.text.toUpperCase()
}
