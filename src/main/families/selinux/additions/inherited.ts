import type { Gap } from '../../../../shared/api/gaps'
import { digestOfEach } from '../../../input/digest'
import { Bitmap } from '../binary/bitmap'
import { nameOf, type PolicyDb, RULE_KINDS, UNGUARDED } from '../binary/policy-db'
import { withSymbols } from '../binary/symbol-table'
import { listed } from '../rules/wording'
import { RuleDraft, type RuleKey } from './rule-draft'

/** One member says nothing of what is the attribute's and what its own. */
const LEAST_FOR_TRANSITIONS = 2

type Shared = Omit<RuleKey, 'source' | 'guard'> & { data: number }

/** The rules that a compiler writes out for each member of an attribute. A target of 0 is `self`. */
function writtenOut({ rules, classes }: PolicyDb, type: number): Map<string, Shared> {
  const found = new Map<string, Shared>()
  for (const { value: objectClass } of classes.all) {
    for (const kind of [RULE_KINDS.allow, RULE_KINDS.type_transition]) {
      for (const rule of rules.find(kind, type, objectClass)) {
        const target = rules.target[rule] === type ? 0 : (rules.target[rule] as number)
        if (rules.guard[rule] !== UNGUARDED || (kind === RULE_KINDS.allow && target !== 0)) continue
        found.set(`${kind} ${target} ${objectClass}`, { kind, target, objectClass, data: rules.data[rule] as number })
      }
    }
  }
  return found
}

function sharedBy(db: PolicyDb, [first, ...others]: readonly number[]): Shared[] {
  const shared = writtenOut(db, first as number)
  for (const member of others) {
    if (shared.size === 0) break
    const own = writtenOut(db, member)
    for (const [key, rule] of shared) {
      const theirs = own.get(key)?.data ?? 0
      rule.data = rule.kind === RULE_KINDS.allow ? rule.data & theirs : rule.data === theirs ? theirs : 0
      if (rule.data === 0) shared.delete(key)
    }
  }
  return [...shared.values()].filter(
    ({ kind }) => kind === RULE_KINDS.allow || others.length + 1 >= LEAST_FOR_TRANSITIONS,
  )
}

/**
 * A compiled policy has an attribute's rules on `self`, its transitions and its roles only as those of each member. A
 * type that a module adds to the attribute would miss them, so it gets what all the earlier members share.
 */
export function withInherited(before: PolicyDb, after: PolicyDb): { db: PolicyDb; gaps: Gap[] } {
  const [was, is] = [before.listMembers(), after.listMembers()]
  const draft = new RuleDraft(after.rules)
  let { roles } = after
  const grown: string[] = []
  const joinings: string[] = []
  for (const { name, value } of after.types.all) {
    const earlier = was[before.types.byName.get(name)?.value ?? 0]?.map((type) => nameOf(before.types, type))
    if (!earlier || name === 'cil_gen_require') continue
    const known = new Set(earlier.map((each) => after.types.byName.get(each)?.value))
    const joined = (is[value] ?? []).filter((type) => !known.has(type))
    const members = (is[value] ?? []).filter((type) => known.has(type))
    if (joined.length === 0) continue
    grown.push(name)
    joinings.push(...joined.map((type) => `${name} ${nameOf(after.types, type)}`))
    if (members.length === 0) continue
    for (const { data, ...key } of sharedBy(after, members)) {
      for (const source of joined) {
        const isAllow = key.kind === RULE_KINDS.allow
        draft.put({ ...key, source, target: key.target || source, guard: UNGUARDED }, (own) =>
          isAllow ? own | data : own || data,
        )
      }
    }
    const shared = roles.all.filter(({ types }) => members.every((type) => types.has(type)))
    roles = withSymbols(
      roles,
      shared.map((role) => ({ ...role, types: Bitmap.of([...role.types.values(), ...joined]) })),
    )
  }
  if (grown.length === 0) return { db: after, gaps: [] }
  const gap = {
    id: 'joined-attributes',
    what: `Types join ${listed(grown)}. A compiled policy does not keep all of an attribute's rules, so they are given what all its members share, and may lack more.`,
    remedy: "Open the module together with the policy's own sources or modules.",
    digest: digestOfEach(joinings),
  }
  return { db: { ...after, roles, rules: draft.finish() }, gaps: [gap] }
}
