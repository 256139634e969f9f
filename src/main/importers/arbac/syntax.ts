import type { Name, Names } from './names'

/** A CA or CR entry. Roles are given by their numbers. */
export interface Rule {
  /** Where it stands in the text, brackets included. */
  readonly start: number
  readonly end: number
  readonly admin: number
  readonly target: number
  /** `i` where role i must be held, `~i` where it must not. */
  readonly condition: readonly number[]
}

/** Rules packed end to end, since hundreds of thousands of lasting objects would keep the collector busy. */
export class Rules {
  private numbers = new Int32Array(1024)
  private readonly offsets = [0]

  get count(): number {
    return this.offsets.length - 1
  }

  add({ start, end, admin, target, condition }: Rule): void {
    let at = this.offsets[this.count] as number
    if (at + 4 + condition.length > this.numbers.length) {
      const larger = new Int32Array(2 * (at + 4 + condition.length))
      larger.set(this.numbers)
      this.numbers = larger
    }
    const { numbers } = this
    numbers[at++] = start
    numbers[at++] = end
    numbers[at++] = admin
    numbers[at++] = target
    for (const literal of condition) numbers[at++] = literal
    this.offsets.push(at)
  }

  at(index: number): Rule {
    const first = this.offsets[index] as number
    const field = (position: number): number => this.numbers[first + position] as number
    const condition = new Array<number>((this.offsets[index + 1] as number) - first - 4)
    for (let at = 0; at < condition.length; at++) condition[at] = field(4 + at)
    return { start: field(0), end: field(1), admin: field(2), target: field(3), condition }
  }

  forEach(visit: (rule: Rule, index: number) => void): void {
    for (let index = 0; index < this.count; index++) visit(this.at(index), index)
  }
}

export interface Goal {
  /** Absent where any user will do. */
  readonly user?: Name
  readonly role: Name
}

export interface ArbacFile {
  readonly roles: Names
  readonly users: Names
  readonly assignments: [user: Name, role: Name][]
  /** The kinds of user under `Newusers`, each with the roles that it starts with. */
  readonly newcomers: Map<Name, Name[]>
  readonly canAssign: Rules
  readonly canRevoke: Rules
  readonly goals: Goal[]
  /** The keywords of the sections that were there, in upper case. */
  readonly sections: Set<string>
}
