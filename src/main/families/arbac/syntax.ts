import { NumberLists } from '../../../shared/model/number-lists'
import { type Name, Names } from './names'

/** A CA or CR entry. Roles are given by their numbers. */
export interface Rule {
  /** Where it stands in the text, brackets included. Both are 0 for one that a question adds. */
  readonly start: number
  readonly end: number
  readonly admin: number
  readonly target: number
  /** `i` where role i must be held, `~i` where it must not. */
  readonly condition: readonly number[]
}

/** The entries of one section, packed as numbers. */
export class Rules {
  private readonly lists = new NumberLists()

  get count(): number {
    return this.lists.count
  }

  add({ start, end, admin, target, condition }: Rule): void {
    const { lists } = this
    lists.push(start)
    lists.push(end)
    lists.push(admin)
    lists.push(target)
    for (const literal of condition) lists.push(literal)
    lists.close()
  }

  at(index: number): Rule {
    const { lists } = this
    const first = lists.start(index)
    const condition = new Array<number>(lists.end(index) - first - 4)
    for (let at = 0; at < condition.length; at++) condition[at] = lists.item(first + 4 + at)
    return {
      start: lists.item(first),
      end: lists.item(first + 1),
      admin: lists.item(first + 2),
      target: lists.item(first + 3),
      condition,
    }
  }

  forEach(visit: (rule: Rule, index: number) => void): void {
    for (let index = 0; index < this.count; index++) visit(this.at(index), index)
  }
}

export interface Goal {
  /** Absent where any user will do. */
  readonly user?: Name
  /** One user must hold them all at once. */
  readonly roles: readonly Name[]
}

export interface ArbacFile {
  readonly roles: Names
  readonly users: Names
  readonly assignments: [user: Name, role: Name][]
  /** The kinds of user under `Newusers`, each with the roles that it starts with. */
  readonly newcomers: Map<Name, Name[]>
  /** Whoever holds the senior role counts as holding the junior one too. */
  readonly hierarchy: [senior: Name, junior: Name][]
  /** Those pairs of the hierarchy that may have been meant the other way round. */
  readonly reversible: [senior: Name, junior: Name][]
  /** No user may be given a role by which they would hold both of a pair. */
  readonly exclusions: [Name, Name][]
  readonly canAssign: Rules
  readonly canRevoke: Rules
  readonly goals: Goal[]
  /** Where each goal brings users of its own: those who can act on each other. */
  readonly casts: Name[][]
  /** The keywords of the sections that were there, in upper case. */
  readonly sections: Set<string>
}

export function emptyFile(text: string): ArbacFile {
  return {
    roles: new Names(text),
    users: new Names(text),
    assignments: [],
    newcomers: new Map(),
    hierarchy: [],
    reversible: [],
    exclusions: [],
    canAssign: new Rules(),
    canRevoke: new Rules(),
    goals: [],
    casts: [],
    sections: new Set(),
  }
}
