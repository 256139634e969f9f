import { type Guard, type PolicyDb, RULE_KINDS } from '../binary/policy-db'
import { Booleans } from '../rules/booleans'

const CHANGES_POLICY = ['load_policy', 'setbool']

/** Whether setting the boolean switches off a rule that lets anyone load a policy or set booleans. */
export function locksPolicy(db: PolicyDb, boolean: number, value: boolean): boolean {
  const security = db.classes.byName.get('security')
  const bits = CHANGES_POLICY.reduce((all, name) => all | (security?.permissions.get(name) ?? 0), 0)
  const under = (state: boolean): Booleans => new Booleans(db, new Map([[boolean, state]]), (each) => each !== boolean)
  const [set, unset] = [under(value), under(!value)]
  const { count, objectClass, kind, data, guard } = db.rules
  for (let rule = 0; rule < count; rule++) {
    if (objectClass[rule] !== security?.value || kind[rule] !== RULE_KINDS.allow) continue
    const branch = guard[rule] as Guard
    if ((data[rule] as number) & bits && set.state(branch) === false && unset.state(branch) !== false) return true
  }
  return false
}
