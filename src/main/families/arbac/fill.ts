import { InputError } from '../../../shared/api/input-error'
import type { Source } from '../../../shared/language/span'
import type { Extraction } from '../../input/tables/extract'
import { NameSet } from '../../input/tables/name-set'
import type { TableText } from '../../input/tables/settings'
import type { Schema } from '../../input/tables/target'
import type { Fillable } from '../fillable'
import type { Policy } from '../policy'
import type { Name, Names } from './names'
import { openParsedArbac } from './open'
import { parseArbac } from './parse'
import type { ArbacFile } from './syntax'

function textsOf({ all }: Names, isDeclared: boolean): string[] {
  return all.filter(({ declared }) => declared === isDeclared).map(({ text }) => text)
}

/** A table adds to `Users` and `UA`. Its names need not be ones that the ARBAC format can spell. */
export class FillableArbac implements Fillable {
  private readonly file: ArbacFile

  constructor(private readonly source: Source) {
    this.file = parseArbac(source)
    if (this.file.casts.length > 0) {
      throw new InputError(`${source.name} has several queries, each with users of its own, so no table can add to it.`)
    }
  }

  schema(): Schema {
    const { users, roles, assignments } = this.file
    const user = { label: 'User', set: new NameSet('User', textsOf(users, true), true, 'User', textsOf(users, false)) }
    const role = { label: 'Role', set: new NameSet('Role', textsOf(roles, true), false) }
    const rows = assignments.map((pair) => pair.map(({ text }) => text))
    return {
      targets: [{ name: 'ua', shape: 'relation', slots: [user, role], keyCount: 1, rows }],
      sets: [user.set, role.set],
    }
  }

  fill({ facts, findings }: Extraction, { settings }: TableText): void {
    const { file } = this
    const { users, roles } = file
    for (const text of [...findings.additions().values()].flat()) users.at(users.supply(text, true)).declared = true
    if (settings.replace) file.assignments.length = 0
    for (const [user = '', role = ''] of facts)
      file.assignments.push([users.find(user) as Name, roles.find(role) as Name])
    file.sections.add('UA')
  }

  open(): Policy {
    return openParsedArbac(this.file, this.source)
  }
}
