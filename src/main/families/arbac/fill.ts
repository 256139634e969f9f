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
    const byText = ({ all }: Names): Map<string, Name> => new Map(all.map((name) => [name.text, name]))
    const [users, roles] = [byText(file.users), byText(file.roles)]
    for (const text of [...findings.additions().values()].flat()) {
      const user = users.get(text) ?? { text, start: 0, declared: true }
      if (!users.has(text)) file.users.all.push(user)
      user.declared = true
      users.set(text, user)
    }
    if (settings.replace) file.assignments.length = 0
    for (const [user = '', role = ''] of facts)
      file.assignments.push([users.get(user) as Name, roles.get(role) as Name])
    file.sections.add('UA')
  }

  open(): Policy {
    return openParsedArbac(this.file, this.source)
  }
}
