import { FactList, type Row } from '../../../../shared/model/facts'
import type { PolicyDb } from '../binary/policy-db'

/** Answers `has` from the policy's own table of names, which saves indexing thousands of rows. */
export class TypeNames extends FactList {
  constructor(
    private readonly db: PolicyDb,
    private readonly extra: readonly string[] = [],
  ) {
    super([
      ...db.types.all.filter((type) => !type.isAttribute).map(({ name }) => [name]),
      ...extra.map((name) => [name]),
    ])
  }

  override has([name = '']: Row): boolean {
    const type = this.db.types.byName.get(name)
    return type?.name === name ? !type.isAttribute : this.extra.includes(name)
  }
}
