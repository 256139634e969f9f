import { DEEPEST_NESTING } from '../../../shared/api/limits'
import type { Source } from '../../../shared/language/span'
import { didYouMean } from '../../../shared/language/suggest'
import type { Name } from './names'
import { Reading } from './reading'
import { Token } from './scanner'
import type { ArbacFile } from './syntax'

const SECTIONS = ['USERS', 'ROLES', 'HIERARCHY', 'PRA', 'RULES', 'INVARIANT', 'QUERY']
const MARKS = { '[': 0x5b, ']': 0x5d, '(': 0x28, ')': 0x29, ',': Token.comma }
/** A condition with `or` becomes one rule for each way to meet it. */
const MOST_WAYS = 4096

/** Ways to meet a condition, each a list of literals as in `Rule`. */
type Ways = number[][]

interface Query {
  /** The roles that each user starts with. */
  readonly cast: Name[][]
  readonly subject: number
  readonly roles: Name[]
}

/** The format of Stoller, Yang, Ramakrishnan and Gofman (CCS 2007). */
export function parseStoller(source: Source): ArbacFile {
  return new Parser(source).parse()
}

class Parser extends Reading {
  private readonly queries: Query[] = []
  /** Rules wait until the end, since the condition `true` has no number before every role has been read. */
  private readonly pending: (() => void)[] = []

  parse(): ArbacFile {
    while (this.token !== Token.end) this.section()
    for (const add of this.pending) add()
    for (const [index, query] of this.queries.entries()) this.addGoal(query, index)
    return this.file
  }

  private section(): void {
    this.mark('[')
    const keyword = this.word.toUpperCase()
    if (!SECTIONS.includes(keyword))
      this.fail(`expected a section (${SECTIONS.join(', ')})`, didYouMean(keyword, SECTIONS))
    this.next()
    this.mark(']')
    // This format has one section for both kinds of rule, and its queries hold the assignments.
    for (const each of keyword === 'RULES' ? ['UA', 'CA', 'CR'] : [keyword]) this.file.sections.add(each)
    while (this.token !== Token.end && this.token !== MARKS['[']) {
      if (keyword === 'ROLES' || keyword === 'USERS') {
        this.name(keyword === 'ROLES' ? this.roles : this.users).declared = true
        this.accept(Token.comma)
      } else if (keyword === 'HIERARCHY') this.chain()
      else if (keyword === 'PRA') this.permission()
      else if (keyword === 'RULES') this.rule()
      else if (keyword === 'INVARIANT') this.exclusion()
      else this.query()
    }
  }

  /** The authors put the senior role on the right, after `<` in one of their policies and after `>` in the other. */
  private chain(): void {
    let left = this.name(this.roles)
    do {
      const isInDoubt = this.accept(Token.close)
      if (!isInDoubt) this.expect(Token.open, '`<` or `>`')
      const right = this.name(this.roles)
      const pair: [Name, Name] = [right, left]
      this.file.hierarchy.push(pair)
      if (isInDoubt) this.file.reversible.push(pair)
      left = right
    } while (this.token === Token.open || this.token === Token.close)
  }

  /** What a role permits has no bearing on who can get it. */
  private permission(): void {
    this.call('PA')
    this.name(this.roles)
    this.mark(',')
    this.mark('[')
    do this.expect(Token.word, 'an operation or an object')
    while (this.accept(Token.comma))
    this.mark(']')
    this.mark(')')
  }

  private rule(): void {
    const { start, file, roles } = this
    const assigns = this.call('can_assign', 'can_revoke') === 'can_assign'
    const admin = this.number(roles)
    this.mark(',')
    const ways = assigns ? this.either(false, 0) : [[]]
    if (assigns) this.mark(',')
    const target = this.number(roles)
    this.mark(')')
    const rule = { start, end: this.previousEnd, admin, target }
    this.pending.push(() => {
      if (!assigns) return file.canRevoke.add({ ...rule, condition: [] })
      for (const way of ways)
        file.canAssign.add({ ...rule, condition: way.length > 0 ? way : [roles.supply('TRUE', false)] })
    })
  }

  /** Negation is pushed down to the roles as the condition is read. */
  private either(isNegated: boolean, depth: number): Ways {
    let ways = this.all(isNegated, depth)
    while (this.keyword('or')) ways = this.joined(ways, this.all(isNegated, depth), isNegated)
    return ways
  }

  private all(isNegated: boolean, depth: number): Ways {
    let ways = this.literal(isNegated, depth)
    while (this.keyword('and')) ways = this.joined(ways, this.literal(isNegated, depth), !isNegated)
    return ways
  }

  private literal(isNegated: boolean, depth: number): Ways {
    if (depth > DEEPEST_NESTING) this.fail(`the condition is nested more than ${DEEPEST_NESTING} deep`)
    if (this.keyword('not')) return this.literal(!isNegated, depth + 1)
    if (this.keyword('true')) return isNegated ? [] : [[]]
    if (!this.accept(MARKS['('])) return [[isNegated ? ~this.number(this.roles) : this.number(this.roles)]]
    const ways = this.either(isNegated, depth + 1)
    this.mark(')')
    return ways
  }

  private joined(left: Ways, right: Ways, needsBoth: boolean): Ways {
    const count = needsBoth ? left.length * right.length : left.length + right.length
    if (count > MOST_WAYS) this.fail(`the condition can be met in more than ${MOST_WAYS} ways`, 'split the rule')
    return needsBoth ? left.flatMap((first) => right.map((second) => [...first, ...second])) : [...left, ...right]
  }

  private exclusion(): void {
    this.call('SMER')
    const first = this.name(this.roles)
    this.mark(',')
    this.file.exclusions.push([first, this.name(this.roles)])
    this.mark(')')
  }

  private query(): void {
    if (!this.keyword('reach')) this.fail('expected `reach`')
    const cast: Name[][] = []
    do {
      this.mark('[')
      cast.push(this.roleList())
      this.mark(']')
    } while (this.token === MARKS['['])
    this.mark('(')
    const subject = /^\d+$/.test(this.word) ? Number(this.word) : cast.length
    if (subject >= cast.length) this.fail(`expected the number of a user, from 0 to ${cast.length - 1}`)
    this.next()
    this.mark(',')
    this.queries.push({ cast, subject, roles: [this.name(this.roles), ...this.roleList()] })
    this.mark(')')
  }

  private roleList(): Name[] {
    const roles: Name[] = []
    while (this.accept(Token.comma) || this.token === Token.word) roles.push(this.name(this.roles))
    return roles
  }

  /** A query's users have no names, so they get `user0` and so on; with several queries, `q1.user0`. */
  private addGoal({ cast, subject, roles }: Query, index: number): void {
    const { file, users } = this
    const prefix = this.queries.length > 1 ? `q${index + 1}.` : ''
    const members = cast.map((held, number) => {
      const user = users.at(users.supply(`${prefix}user${number}`, true))
      for (const role of held) file.assignments.push([user, role])
      return user
    })
    file.goals.push({ user: members[subject], roles })
    if (this.queries.length > 1) file.casts.push(members)
  }

  /** Reads one of these words and the bracket after it. */
  private call(...words: string[]): string {
    const word = words.find((each) => this.keyword(each))
    if (!word) this.fail(`expected ${words.map((each) => `\`${each}\``).join(' or ')}`, didYouMean(this.word, words))
    this.mark('(')
    return word
  }

  private keyword(word: string): boolean {
    return this.word.toLowerCase() === word.toLowerCase() && this.accept(Token.word)
  }

  private mark(mark: keyof typeof MARKS): void {
    this.expect(MARKS[mark], `\`${mark}\``)
  }
}
