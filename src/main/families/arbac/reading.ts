import { InputError } from '../../../shared/api/input-error'
import { ModelError } from '../../../shared/language/diagnostics'
import { positionOf } from '../../../shared/language/span'
import type { Name, Names } from './names'
import { Scanner, Token } from './scanner'
import { type ArbacFile, emptyFile } from './syntax'

/** What the parsers of both formats share. They stop at the first error of syntax; names are checked afterwards. */
export class Reading extends Scanner {
  protected readonly file: ArbacFile = emptyFile(this.source.text)
  protected readonly roles: Names = this.file.roles
  protected readonly users: Names = this.file.users

  protected peek(names: Names): Name {
    return names.at(names.intern(this.start + this.quotes, this.end - this.quotes))
  }

  protected name(names: Names): Name {
    return names.at(this.number(names))
  }

  protected number(names: Names): number {
    if (this.token !== Token.word) this.fail(`expected a ${names === this.roles ? 'role' : 'user'}`)
    const index = names.intern(this.start + this.quotes, this.end - this.quotes)
    this.next()
    return index
  }

  protected expect(token: number, what: string): void {
    if (!this.accept(token)) this.fail(`expected ${what}`)
  }

  protected fail(message: string, hint?: string): never {
    if (this.end < this.source.text.length) throw new ModelError([{ message, hint, span: this.span() }])
    const { line } = positionOf(this.span(this.previousEnd))
    throw new InputError(`${this.source.name}:${line}: ${message}, but the file ends. Is it cut short?`)
  }
}
