import { groupBy } from '../../collections'
import type { ChangeList } from '../../rulebook'
import { type Named, nameOf, type PolicyDb, type SymbolTable } from '../binary/policy-db'
import { type Denial, denialsOf, printDenial, undenied } from '../cuts/denials'
import { printContext } from '../rules/contexts'
import { printRange, rangeFrom } from '../rules/levels'
import {
  printConstraint,
  printPermissive,
  printRangeTransition,
  printRoleAllow,
  printRoleTransition,
} from '../rules/print'
import type { RuleIndex } from '../rules/rule-index'
import { nameTests } from './reliance'

/** Statements that differ in one name, so that only those that have changed need be printed. */
interface Family {
  readonly members: string[]
  print(member: string): string
  /** The topics of a `Reliance` under which it explains something. */
  topics(member: string): readonly string[]
  /** No step depends on it. */
  readonly isInert?: boolean
  /** The change that only ever takes steps away. */
  readonly closesWhen?: 'added' | 'removed'
}

export type Statements = Map<string, Family>

const listed = new WeakMap<RuleIndex, Statements>()

/** All that a policy says besides its type rules. */
export function statementsOf(index: RuleIndex): Statements {
  if (!listed.has(index)) listed.set(index, listStatements(index))
  return listed.get(index) as Statements
}

function listStatements(index: RuleIndex): Statements {
  const { db } = index
  const all: Statements = new Map()
  const list = (key: string, texts: string[], topics = (text: string) => [text], isInert = false) =>
    all.set(key, { members: texts, print: (text) => text.split('\0')[0] as string, topics, isInert })
  const group = (topic: string, table: SymbolTable<Named>, values: readonly number[], print: Family['print']) =>
    all.set(topic, {
      members: values.map((value) => nameOf(table, value)),
      print,
      topics: (member) => [`${topic} ${member}`],
    })
  const closing = (key: string, closesWhen: Family['closesWhen']) =>
    all.set(key, { ...(all.get(key) as Family), closesWhen })
  const subject = (keyword: string) => (text: string) => [`${keyword} ${text.split(/[ ;]/)[1]}`]

  const types = db.types.all.filter(({ isAttribute }) => !isAttribute)
  list(
    'booleans',
    db.booleans.all.map(({ name, state }) => `bool ${name} ${state};`),
    subject('boolean'),
  )
  list(
    'permissive',
    [...db.permissive].map((type) => printPermissive(db, type)),
    subject('type'),
  )
  list(
    'role allows',
    db.roleAllows.map(({ from, to }) => printRoleAllow(db, from, to)),
  )
  list(
    'role transitions',
    db.roleTransitions.map((rule) => printRoleTransition(db, rule)),
  )
  list(
    'range transitions',
    db.rangeTransitions().map((rule) => printRangeTransition(db, rule)),
  )
  list(
    'types',
    types.map(({ name }) => `type ${name};`),
    subject('type'),
  )
  list(
    'bounds',
    types.filter(({ bounds }) => bounds).map(({ name, bounds }) => `typebounds ${nameOf(db.types, bounds)} ${name};`),
    (text) => [`type ${text.split(/[ ;]/)[2]}`],
  )
  list(
    'users',
    db.users.all.map(
      ({ name, range }) => `user ${name}${db.mls ? ` range ${printRange(db, rangeFrom(range), 'rule')}` : ''};`,
    ),
    subject('user'),
  )
  list(
    'denials',
    denialsOf(db).map((denial) => `${printDenial(db, denial)}\0${typesIn(db, denial)}`),
    subject('type'),
  )
  closing('denials', 'added')
  closing('permissive', 'removed')
  closing('role allows', 'removed')
  list('settings', settingsOf(db))
  list(
    'aliases',
    [...db.types.byName].flatMap(([alias, { name }]) => (alias === name ? [] : `typealias ${name} alias ${alias};`)),
    () => [],
    true,
  )
  const labels = groupBy(db.labels, ({ subject }) => /^(sid|genfscon|fs_use)/.test(subject))
  for (const [labelsFiles, some] of labels) {
    const texts = some.map(({ subject, contexts }) =>
      [subject, ...contexts.map((context) => printContext(db, { ...context, range: rangeFrom(context.range) }))].join(
        ' ',
      ),
    )
    list(`labels of ${labelsFiles ? 'files' : 'the network'}`, texts, () => [], !labelsFiles)
  }
  for (const { name, roles } of db.users.all)
    group(`user ${name}`, db.roles, roles.values(), (role) => `user ${name} roles ${role};`)
  for (const { name, types, dominates } of db.roles.all) {
    group(`role ${name}`, db.types, types.values(), (type) => `role ${name} types ${type};`)
    group(
      `dominance ${name}`,
      db.roles,
      dominates.values().filter((role) => nameOf(db.roles, role) !== name),
      (role) => `dominance { role ${name} { role ${role}; } }`,
    )
  }
  const restricting = new Set(
    db.classes.all
      .flatMap(({ constraints }) => constraints.flatMap(({ expression }) => nameTests(expression)))
      .flatMap(({ part, restricts, written }) => (part === 'type' && restricts && written?.values()) || []),
  )
  for (const { name, value } of undenied(db).types.all.filter(({ isAttribute }) => isAttribute)) {
    group(`attribute ${name}`, db.types, index.members(value), (type) => `typeattribute ${type} ${name};`)
    if (!restricting.has(value)) closing(`attribute ${name}`, 'removed')
  }
  for (const objectClass of db.classes.all) {
    const { name, permissions, constraints } = objectClass
    const isInert = name !== 'process' && name !== 'file'
    list(
      `class ${name}`,
      [...permissions.keys()].map((each) => `class ${name} { ${each} }`),
      () => [],
      isInert,
    )
    // A long list of names is printed in part, so the whole of it follows the text.
    const texts = constraints.map((constraint) => {
      const names = nameTests(constraint.expression).map(({ part, names, written }) =>
        (written?.values().length ? written : names)
          .values()
          .map((value) => nameOf(db[`${part}s`], value))
          .sort(),
      )
      return `${printConstraint(db, objectClass, constraint)}\0${names.join(';')}`
    })
    const checked = (text: string) =>
      text
        .slice(0, text.indexOf('('))
        .split(' ')
        .slice(2)
        .map((each) => `check ${name} ${each}`)
    list(`constraints ${name}`, texts, checked, isInert)
  }
  return all
}

/** The same text denies less once its attributes have fewer members. */
function typesIn(db: PolicyDb, { sources, targets }: Denial): string {
  const groups = typeof targets === 'object' ? [sources, targets] : [sources]
  return groups.map(({ types }) => types.map((type) => nameOf(db.types, type)).sort()).join(';')
}

function settingsOf(db: PolicyDb): string[] {
  const defaults = db.classes.all.flatMap(({ name, defaultUser, defaultRole, defaultType, defaultRange }) =>
    Object.entries({ user: defaultUser, role: defaultRole, type: defaultType, range: defaultRange })
      .filter(([, value]) => value)
      .map(([part, value]) => `default_${part} ${name} ${value};`),
  )
  const levels = db.sensitivities.all.map(({ value, categories }) => {
    const level = { sensitivity: value, categories }
    return `level ${printRange(db, rangeFrom({ low: level, high: level }), 'rule')};`
  })
  const order = db.mls ? [`dominance { ${db.sensitivities.all.map(({ name }) => name).join(' ')} }`] : []
  return [
    `handle_unknown ${db.handleUnknown}`,
    ...db.capabilities.map((number) => `policycap ${number};`),
    ...defaults,
    ...order,
    ...levels,
  ]
}

/** Notes what `own` says and `other` does not. Returns whether any of it could bear on a step. */
export function noteStatements(
  op: 'added' | 'removed',
  own: Statements,
  other: Statements,
  relied: ReadonlySet<string>,
  changes: ChangeList,
): boolean {
  let mayOpen = false
  for (const [key, { members, print, topics, isInert, closesWhen }] of own) {
    const theirs = new Set(other.get(key)?.members)
    for (const member of members) {
      if (theirs.has(member)) continue
      mayOpen ||= !isInert && op !== closesWhen
      changes.note(
        op,
        topics(member).some((topic) => relied.has(topic)),
        () => ({ text: print(member) }),
      )
    }
  }
  return mayOpen
}

/** What a comparison of type rules cannot see, and may yet allow more. */
export function doubtsBetween(older: RuleIndex, newer: RuleIndex): string[] {
  const [was, is] = [statementsOf(older), statementsOf(newer)]
  const differs = (prefix: string, own: Statements, other: Statements): boolean =>
    [...own].some(([key, { members }]) => {
      if (!key.startsWith(prefix)) return false
      const theirs = new Set(other.get(key)?.members)
      return members.some((member) => !theirs.has(member))
    })
  const isRelabelled = differs('labels', is, was) || differs('labels', was, is)
  const isLoosened = differs('constraints', was, is) || differs('bounds', was, is)
  return [
    ...(isRelabelled
      ? ['Ports, nodes or file systems are labelled differently, so the same rules may cover more.']
      : []),
    ...(isLoosened ? ['A constraint or a type bound has changed or gone, so the same rules may allow more.'] : []),
  ]
}
