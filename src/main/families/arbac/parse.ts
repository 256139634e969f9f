import { InputError } from '../../../shared/api/input-error'
import { ModelError } from '../../../shared/language/diagnostics'
import { positionOf, type Source } from '../../../shared/language/span'
import { didYouMean } from '../../../shared/language/suggest'
import { type Name, Names } from './names'
import { Scanner, Token } from './scanner'
import { type ArbacFile, type Rule, Rules } from './syntax'

const SECTIONS = ['Roles', 'Users', 'Newusers', 'UA', 'CR', 'CA', 'ADMIN', 'SPEC', 'Goal']
const NO_CONDITION: readonly number[] = []

/** Stops at the first error of syntax. Names are checked afterwards. */
export function parseArbac(source: Source): ArbacFile {
  return new Parser(source).parse()
}

class Parser extends Scanner {
  private readonly roles = new Names(this.source.text)
  private readonly users = new Names(this.source.text)
  private readonly file: ArbacFile = {
    roles: this.roles,
    users: this.users,
    assignments: [],
    newcomers: new Map(),
    canAssign: new Rules(),
    canRevoke: new Rules(),
    goals: [],
    sections: new Set(),
  }

  parse(): ArbacFile {
    while (this.token !== Token.end) if (!this.accept(Token.semicolon)) this.section()
    return this.file
  }

  private section(): void {
    const { file } = this
    const keyword = this.word.toUpperCase()
    if (keyword !== 'HIERARCHY' && !SECTIONS.some((each) => each.toUpperCase() === keyword)) {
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
        while (this.accept(Token.open)) this.assignment()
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
        if (this.token === Token.open) {
          this.fail(
            'a role hierarchy is not read from ARBAC files',
            'flatten it into the rules, or write an .acm model',
          )
        }
        break
      default:
        this.goal()
    }
    this.expect(Token.semicolon, `\`;\` at the end of ${keyword}`)
  }

  private assignment(): void {
    const user = this.name(this.users)
    this.expect(Token.comma, '`,`')
    this.file.assignments.push([user, this.name(this.roles)])
    this.expect(Token.close, '`>`')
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

  /** Only the next token tells whether the first name is the user or the role. */
  private goal(): void {
    if (this.token !== Token.word) this.fail('expected a role')
    const { start, end } = this
    this.next()
    const hasUser = this.token === Token.word
    const names = hasUser ? this.users : this.roles
    const first = names.at(names.intern(start, end))
    this.file.goals.push(hasUser ? { user: first, role: this.name(this.roles) } : { role: first })
  }

  private peek(names: Names): Name {
    return names.at(names.intern(this.start, this.end))
  }

  private name(names: Names): Name {
    return names.at(this.number(names))
  }

  private number(names: Names): number {
    if (this.token !== Token.word) this.fail(`expected a ${names === this.roles ? 'role' : 'user'}`)
    const index = names.intern(this.start, this.end)
    this.next()
    return index
  }

  private expect(token: number, what: string): void {
    if (!this.accept(token)) this.fail(`expected ${what}`)
  }

  private fail(message: string, hint?: string): never {
    if (this.end < this.source.text.length) throw new ModelError([{ message, hint, span: this.span() }])
    const { line } = positionOf(this.span(this.previousEnd))
    throw new InputError(`${this.source.name}:${line}: ${message}, but the file ends. Is it cut short?`)
  }
}
