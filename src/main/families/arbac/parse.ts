import type { Source } from '../../../shared/language/span'
import { didYouMean } from '../../../shared/language/suggest'
import { isStoller } from './detect'
import type { Name, Names } from './names'
import { parseStoller } from './parse-stoller'
import { Reading } from './reading'
import { Scanner, Token } from './scanner'
import type { ArbacFile, Goal, Rule } from './syntax'

const SECTIONS = ['Roles', 'Users', 'Newusers', 'Hierarchy', 'SMER', 'UA', 'CR', 'CA', 'ADMIN', 'SPEC', 'Goal']
const NO_CONDITION: readonly number[] = []

/** A word of a goal, whose meaning depends on declarations that may come later. */
interface GoalWord {
  readonly start: number
  readonly end: number
  /** Whether `&` follows. */
  readonly isJoined: boolean
}

export function parseArbac(source: Source): ArbacFile {
  return isStoller(source.text.slice(new Scanner(source).start)) ? parseStoller(source) : new Parser(source).parse()
}

/** The format of the VAC verifier. */
class Parser extends Reading {
  private readonly goals: GoalWord[][] = []

  parse(): ArbacFile {
    while (this.token !== Token.end) if (!this.accept(Token.semicolon)) this.section()
    this.file.goals.push(...this.goals.map((words) => this.understood(words)))
    return this.file
  }

  private section(): void {
    const { file } = this
    const keyword = this.word.toUpperCase()
    if (!SECTIONS.some((each) => each.toUpperCase() === keyword)) {
      this.fail(`expected a section (${SECTIONS.join(', ')})`, didYouMean(this.word, SECTIONS))
    }
    file.sections.add(keyword)
    this.next()
    switch (keyword) {
      case 'ROLES':
      case 'USERS':
        while (this.token === Token.word) this.name(keyword === 'ROLES' ? this.roles : this.users).declared = true
        break
      case 'ADMIN':
        while (this.token === Token.word) this.next()
        break
      case 'UA':
        while (this.accept(Token.open)) file.assignments.push(this.pair(this.users))
        break
      case 'NEWUSERS':
        while (this.accept(Token.open)) this.newcomer()
        break
      case 'CR':
        while (this.token === Token.open) file.canRevoke.add(this.rule(false))
        break
      case 'CA':
        while (this.token === Token.open) file.canAssign.add(this.rule(true))
        break
      case 'HIERARCHY':
        while (this.accept(Token.open)) file.hierarchy.push(this.pair(this.roles))
        break
      case 'SMER':
        while (this.accept(Token.open)) file.exclusions.push(this.pair(this.roles))
        break
      default:
        this.goal()
    }
    this.expect(Token.semicolon, `\`;\` at the end of ${keyword}`)
  }

  private pair(firstAmong: Names): [Name, Name] {
    const first = this.name(firstAmong)
    this.expect(Token.comma, '`,`')
    const role = this.name(this.roles)
    this.expect(Token.close, '`>`')
    return [first, role]
  }

  private newcomer(): void {
    if (this.peek(this.users).declared) this.fail(`\`${this.word}\` is declared twice`)
    const kind = this.name(this.users)
    kind.declared = true
    this.expect(Token.comma, '`,`')
    const roles: Name[] = []
    do roles.push(this.name(this.roles))
    while (this.accept(Token.and))
    this.file.newcomers.set(kind, roles)
    this.expect(Token.close, '`>`')
  }

  private rule(hasCondition: boolean): Rule {
    const { start } = this
    this.next()
    const admin = this.number(this.roles)
    this.expect(Token.comma, '`,`')
    const condition = hasCondition ? this.condition() : NO_CONDITION
    const target = this.number(this.roles)
    this.expect(Token.close, '`>`')
    return { start, end: this.previousEnd, admin, target, condition }
  }

  private condition(): number[] {
    const literals: number[] = []
    do literals.push(this.accept(Token.not) ? ~this.number(this.roles) : this.number(this.roles))
    while (this.accept(Token.and))
    this.expect(Token.comma, '`&`, or `,` and the role that is assigned')
    return literals
  }

  private goal(): void {
    const words: GoalWord[] = []
    do {
      if (this.token !== Token.word) this.fail('expected a role')
      const [start, end] = [this.start + this.quotes, this.end - this.quotes]
      this.next()
      words.push({ start, end, isJoined: this.accept(Token.and) })
    } while (this.token === Token.word || words.at(-1)?.isJoined)
    this.goals.push(words)
  }

  /** Of several names the first is the user, unless it is declared as a role and not as a user. */
  private understood(words: readonly GoalWord[]): Goal {
    const { roles, users } = this
    const first = words[0] as GoalWord
    const text = this.source.text.slice(first.start, first.end)
    const hasUser = words.length > 1 && !first.isJoined && (users.find(text)?.declared || !roles.find(text)?.declared)
    return {
      ...(hasUser && { user: users.at(users.intern(first.start, first.end)) }),
      roles: words.slice(hasUser ? 1 : 0).map(({ start, end }) => roles.at(roles.intern(start, end))),
    }
  }
}
