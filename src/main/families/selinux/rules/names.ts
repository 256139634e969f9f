import { onOff } from '../../../../shared/api/on-off'
import type { PolicyInfo } from '../../../../shared/api/question'
import type { SelinuxNames, SelinuxTypeDetails } from '../../../../shared/families/selinux/queries'
import { distinct } from '../../collections'
import { type Named, nameOf, type PolicyDb, RULE_KINDS, UNGUARDED } from '../binary/policy-db'
import { undenied } from '../cuts/denials'
import { attributesOf } from '../cuts/memberships'
import { CAPABILITIES } from './capabilities'
import { printContext, rolesOfType, rolesOfUser, usualContexts } from './contexts'
import { printRange, rangeFrom } from './levels'
import { findSymbol } from './lookup'
import type { RuleIndex } from './rule-index'
import { listed } from './wording'

export function policyInfo(db: PolicyDb): PolicyInfo {
  const permissive = [...db.permissive].map((type) => nameOf(db.types, type)).sort()
  const capabilities = db.capabilities.map((number) => CAPABILITIES[number] ?? `number ${number}`)
  return {
    kind: 'selinux',
    version: db.version,
    counts: {
      types: db.typeCount,
      attributes: undenied(db).types.all.length - db.typeCount,
      roles: db.roles.all.length,
      users: db.users.all.length,
      booleans: db.booleans.all.length,
      classes: db.classes.all.length,
      allow: db.rules.kind.subarray(0, db.rules.count).filter((kind) => kind === RULE_KINDS.allow).length,
    },
    properties: {
      MLS: onOff(db.mls),
      ...(db.mls && { Sensitivities: `${db.sensitivities.all.length}`, Categories: `${db.categories.all.length}` }),
      'Unknown permissions': db.handleUnknown,
      'Permissive types': listed(permissive, 'and', Infinity),
      Capabilities: capabilities.join(', ') || 'none',
      ...(db.isAndroid6 && { Layout: 'Android 6' }),
    },
  }
}

export function policyNames(index: RuleIndex): SelinuxNames {
  const { db } = index
  const types = sorted(undenied(db).types.all)
  const ruleCounts = rulesPerBoolean(db)
  return {
    types: types
      .filter(({ isAttribute }) => !isAttribute)
      .map(({ name, value }) => ({
        name,
        domain: rolesOfType(db, value).length > 0,
        permissive: db.permissive.has(value),
      })),
    attributes: types
      .filter(({ isAttribute }) => isAttribute)
      .map(({ name, value }) => ({ name, members: index.members(value).length })),
    aliases: aliases(db),
    users: sorted(db.users.all).map((user) => ({
      name: user.name,
      roles: sortedNames(rolesOfUser(db, user)),
      ...(db.mls && { range: printRange(db, rangeFrom(user.range)) }),
    })),
    roles: sortedNames(db.roles.all),
    classes: sorted(db.classes.all).map(({ name, permissions }) => ({
      name,
      permissions: [...permissions.keys()].sort(),
    })),
    booleans: sorted(db.booleans.all).map(({ name, value, state }) => ({
      name,
      stored: state,
      rules: ruleCounts[value] ?? 0,
    })),
  }
}

export function describeType(index: RuleIndex, asked: string): SelinuxTypeDetails {
  const { db } = index
  const { name, value, isAttribute, bounds } = findSymbol(db.types, 'type or attribute', asked)
  const related = isAttribute ? index.members(value) : attributesOf(undenied(db), value)
  return {
    name,
    isAttribute,
    aliases: aliases(db)
      .filter(({ type }) => type === name)
      .map((alias) => alias.name),
    related: related.map((key) => nameOf(db.types, key)).sort(),
    roles: sortedNames(rolesOfType(db, value)),
    permissive: db.permissive.has(value),
    ...(bounds !== 0 && { boundedBy: nameOf(db.types, bounds) }),
    contexts: isAttribute ? [] : usualContexts(db, value).map((context) => printContext(db, context)),
  }
}

function aliases(db: PolicyDb): SelinuxNames['aliases'] {
  const names = [...db.types.byName].map(([name, type]) => ({ name, type: type.name }))
  return sorted(names.filter(({ name, type }) => name !== type))
}

function rulesPerBoolean({ rules, conditions, booleans }: PolicyDb): Uint32Array {
  const mentioned = conditions.map((condition) => distinct(condition.filter((term) => typeof term === 'number')))
  const counts = new Uint32Array(booleans.size + 1)
  for (const guard of rules.guard.subarray(0, rules.count)) {
    if (guard === UNGUARDED) continue
    for (const boolean of mentioned[guard >> 1] ?? []) counts[boolean] = (counts[boolean] as number) + 1
  }
  return counts
}

function sorted<T extends { readonly name: string }>(items: readonly T[]): T[] {
  return items.toSorted((a, b) => (a.name < b.name ? -1 : 1))
}

function sortedNames(symbols: readonly Named[]): string[] {
  return symbols.map(({ name }) => name).sort()
}
