import { dealer, numbered, type Random, seeded, times } from './random'

/**
 * `tangle`: random rules, in which the goal hangs on a part of the roles that only lead to each other.
 * `exclusion`: random rules that the goal depends on, and two roles that exclude each other.
 * `divisions`: many independent divisions, in each of which nobody may hold four of five roles.
 */
export const ARBAC_ENCODINGS = ['tangle', 'exclusion', 'divisions'] as const

export interface ArbacOptions {
  encoding: (typeof ARBAC_ENCODINGS)[number]
  /** At least 60. There are five rules for each role. */
  roles: number
  safe: boolean
  users?: number
  seed?: number
}

const ADMIN_ROLES = 5
const PATH_LENGTH = 12

class Rules {
  readonly assign: string[] = []
  readonly revoke: string[] = []

  constructor(
    readonly random: Random,
    private readonly admins: string[],
  ) {}

  get count() {
    return this.assign.length + this.revoke.length
  }

  canAssign(role: string, held: string[], absent: string[] = []) {
    const condition = this.random.shuffled([...held, ...absent.map((each) => `-${each}`)]).join('&')
    this.assign.push(`<${this.random.pick(this.admins)},${condition || 'TRUE'},${role}>`)
  }

  canRevoke(role: string) {
    this.revoke.push(`<${this.random.pick(this.admins)},${role}>`)
  }

  /** Random rules among `roles`, each of which needs one of them, until there are `total` rules in all. */
  scatter(roles: string[], total: number, outside = roles) {
    const { pick, below } = this.random
    while (this.count < total) {
      if (below(6) === 0) this.canRevoke(pick(roles))
      else
        this.canAssign(
          pick(roles),
          [pick(roles), ...times(below(2), () => pick(outside))],
          times(below(2), () => pick(outside)),
        )
    }
  }

  /** Each role needs the one before it. Further rules tie the path to `others`, so that no slice leaves them out. */
  path(roles: string[], others: string[]) {
    for (let at = 1; at < roles.length; at++) {
      this.canAssign(roles[at], [roles[at - 1]], at % 4 === 0 ? [roles[at - 2]] : [])
      this.canAssign(roles[at], [roles[at - 1], this.random.pick(others)], [this.random.pick(others)])
      this.canRevoke(roles[at])
    }
  }
}

/** Writes the rules, and returns the roles that users may hold at the start. */
type Shape = (rules: Rules, roles: string[], goal: string, safe: boolean, total: number) => string[]

const tangle: Shape = (rules, roles, goal, safe, total) => {
  const [open, closed] = [roles.slice(0, roles.length >> 1), roles.slice(roles.length >> 1)]
  const path = closed.splice(0, PATH_LENGTH)
  for (const role of open.slice(0, Math.ceil(open.length / 20))) rules.canAssign(role, [])
  rules.path(path, open)
  rules.canAssign(goal, path.slice(-1))
  for (const role of path) rules.canAssign(role, [rules.random.pick(closed)])
  rules.canAssign(path[0], [safe ? closed[0] : open[0]])
  rules.scatter(open, total / 2)
  rules.scatter(closed, total, open)
  return open
}

const exclusion: Shape = (rules, [a, b, ...roles], goal, safe, total) => {
  const path = roles.splice(0, PATH_LENGTH)
  for (const role of [path[0], ...roles.slice(0, Math.ceil(roles.length / 20))]) rules.canAssign(role, [])
  rules.path(path, roles)
  for (const [role, rival] of [
    [a, b],
    [b, a],
  ]) {
    rules.canAssign(role, [], [rival])
    for (let count = 0; count < 5; count++) rules.canAssign(role, [rules.random.pick(roles)], [rival])
    rules.canRevoke(role)
  }
  rules.canAssign(b, path.slice(-1), safe ? [a] : [])
  rules.canAssign(goal, [a, b])
  rules.scatter(roles, total)
  return roles
}

const divisions: Shape = (rules, roles, goal, safe, total) => {
  const count = Math.floor(roles.length / 10)
  const flawed = safe ? -1 : rules.random.below(count)
  const harmless = roles.slice(count * 7)
  for (let division = 0; division < count; division++) {
    const [member, violation, ...posts] = roles.slice(division * 7, division * 7 + 7)
    rules.canAssign(member, [])
    rules.canRevoke(member)
    for (const post of posts) {
      const others = posts.filter((other) => other !== post)
      const pairs = others.flatMap((first, at) => others.slice(at + 1).map((second) => [first, second]))
      if (division === flawed && post === posts[0]) pairs[0].pop()
      for (const pair of pairs) rules.canAssign(post, [member], pair)
      rules.canRevoke(post)
      rules.canAssign(violation, others)
    }
    rules.canAssign(goal, [violation])
  }
  rules.scatter(harmless, total)
  return harmless
}

/** An ARBAC policy whose verdict is known from the way it is built. */
export function arbac({ encoding, roles: roleCount, safe, users: userCount = 100, seed = 1 }: ArbacOptions) {
  const random = seeded(seed)
  const roles = numbered('r', roleCount)
  const users = numbered('u', userCount)
  const deal = dealer(random, roles)
  const [admins, [goal]] = [deal(ADMIN_ROLES), deal(1)]
  const rules = new Rules(random, admins)
  const common = { tangle, exclusion, divisions }[encoding](rules, deal(roleCount), goal, safe, 5 * roleCount)
  const assignments = [
    ...admins.map((role) => `<${random.pick(users)},${role}>`),
    ...users.flatMap((user) => times(random.below(4), () => `<${user},${random.pick(common)}>`)),
  ]
  return `Roles ${roles.join(' ')};
Users ${users.join(' ')};
UA ${assignments.join(' ')};
CR ${random.shuffled(rules.revoke).join('\n')};
CA ${random.shuffled(rules.assign).join('\n')};
SPEC ${goal};
`
}
