// Adds rules to a compiled policy in memory. That takes milliseconds, where compiling it anew would take seconds.

import { InputError } from '../../../../shared/api/input-error'
import type { ReadingNotes } from '../../../../shared/families/reading-notes'
import { Bitmap } from '../binary/bitmap'
import {
  type Condition,
  type Guard,
  type Named,
  nameOf,
  type PolicyDb,
  RULE_KINDS,
  type StoredLevel,
  type SymbolTable,
  UNGUARDED,
} from '../binary/policy-db'
import { opposite } from '../rules/booleans'
import { parseRange } from '../rules/contexts'
import type { Level } from '../rules/levels'
import { findPermission, findSymbol, unknownName } from '../rules/lookup'
import { printCondition } from '../rules/print'
import { counted, listed } from '../rules/wording'
import { ALL, type Edit, type Names, type PlacedEdit } from './edit'
import { RuleDraft } from './rule-draft'
import { TypeDraft } from './type-draft'

type Of<Kind extends Edit['kind']> = PlacedEdit & { kind: Kind }

function stored({ sensitivity, categories }: Level): StoredLevel {
  const bits = [...categories.toString(2)].reverse()
  return { sensitivity, categories: Bitmap.of(bits.flatMap((bit, at) => (bit === '1' ? at + 1 : []))) }
}

class Draft {
  readonly skipped: string[] = []
  readonly idle: string[] = []
  private readonly rules: RuleDraft
  private readonly types: TypeDraft
  private readonly conditions: Condition[]
  private readonly storedBranches: Map<Guard, boolean>
  private changed: PolicyDb
  private edit?: PlacedEdit

  constructor(private readonly db: PolicyDb) {
    this.rules = new RuleDraft(db.rules)
    this.types = new TypeDraft(db)
    this.conditions = [...db.conditions]
    this.storedBranches = new Map(db.storedBranches)
    this.changed = db
  }

  finish(): PolicyDb {
    const { conditions, storedBranches } = this
    return { ...this.changed, ...this.types.finish(), rules: this.rules.finish(), conditions, storedBranches }
  }

  apply(edit: PlacedEdit): void {
    this.edit = edit
    switch (edit.kind) {
      case 'allow':
      case 'deny':
        this.access(edit)
        break
      case 'type_transition':
        this.typeTransition(edit)
        break
      case 'role_transition':
      case 'range_transition':
        this.otherTransition(edit)
        break
      case 'role_allow': {
        const [sources = [], targets = []] = [edit.sources, edit.targets].map((names) =>
          this.values(this.db.roles, 'role', names),
        )
        const roleAllows = [
          ...this.changed.roleAllows,
          ...sources.flatMap((from) => targets.map((to) => ({ from, to }))),
        ]
        this.changed = { ...this.changed, roleAllows }
        break
      }
      case 'permissive':
      case 'enforce': {
        const [named, before] = [this.plainTypes(edit.names), [...this.changed.permissive]]
        const after =
          edit.kind === 'permissive' ? [...before, ...named] : before.filter((type) => !named.includes(type))
        this.changed = { ...this.changed, permissive: new Set(after) }
        break
      }
      case 'attribute':
      case 'type':
      case 'typeattribute':
        this.declare(edit)
        break
      case 'genfscon': {
        const { genfsTypes } = this.changed
        const types = [...(genfsTypes.get(edit.fileSystem) ?? []), ...this.plainTypes([edit.type])]
        this.changed = { ...this.changed, genfsTypes: new Map(genfsTypes).set(edit.fileSystem, types) }
        break
      }
      default:
        this.idle.push(edit.keyword)
    }
  }

  private fault(error: InputError): [] {
    if (!this.edit?.isLenient) throw error
    this.skipped.push(`${this.edit.place} (${error.message.replace(/\.( Did you mean.*)?$/, '')})`)
    return []
  }

  private values(table: SymbolTable<Named>, what: string, names: Names): number[] {
    if (names.includes(ALL)) return table.all.map(({ value }) => value)
    return names.flatMap(
      (name) =>
        table.byName.get(name)?.value ??
        this.fault(unknownName(`The policy has no ${what}`, name, table.byName.keys())),
    )
  }

  private keys(names: Names): number[] {
    return names.includes(ALL) ? [this.types.everyType()] : this.values(this.types.types, 'type or attribute', names)
  }

  private plainTypes(names: Names): number[] {
    return this.keys(names).flatMap((key) => this.types.membersOf(key))
  }

  /** `self` pairs each type of the source with itself, so an attribute has to be spelt out. */
  private pairs(sources: Names, targets: Names, resolve: (names: Names) => number[]): [number, number][] {
    const others = resolve(targets.filter((name) => name !== 'self'))
    const selves = targets.includes('self') ? this.plainTypes(sources) : []
    return [
      ...resolve(sources).flatMap((source) => others.map((target): [number, number] => [source, target])),
      ...selves.map((type): [number, number] => [type, type]),
    ]
  }

  private guardOf(written: string | undefined): Guard {
    if (written === undefined) return UNGUARDED
    const [, text, branch] = /^\[(.*)\]\s*:\s*(True|False)$/s.exec(written) ?? []
    if (text === undefined) throw new InputError('Write its condition as [ boolean ]:True or [ boolean ]:False.')
    const squeezed = (condition: string): string => condition.replace(/\s+/g, '')
    let index = this.conditions.findIndex((each) => squeezed(printCondition(this.db, each)) === squeezed(text))
    if (index < 0) {
      if (!/^\s*[\w.-]+\s*$/.test(text))
        throw new InputError('Its condition is neither one boolean nor one that the policy has.')
      const { value, state } = findSymbol(this.db.booleans, 'boolean', text.trim())
      index = this.conditions.push([value]) - 1
      this.storedBranches.set(index * 2 + 1, state)
    }
    const guard = index * 2 + (branch === 'True' ? 1 : 0)
    const other = this.storedBranches.get(opposite(guard))
    if (!this.storedBranches.has(guard) && other !== undefined) this.storedBranches.set(guard, !other)
    return guard
  }

  private bitsOf(objectClass: number, { classes, permissions, isLenient }: Of<'allow' | 'deny'>): number {
    const found = this.db.classes.byValue[objectClass]
    if (!found) return 0
    const bits = permissions.includes(ALL)
      ? [...found.permissions.values()]
      : permissions.flatMap((name) => {
          if (isLenient && !found.permissions.has(name)) {
            return classes.includes(ALL)
              ? []
              : this.fault(new InputError(`The class ${found.name} has no permission "${name}".`))
          }
          return findPermission(found, name)
        })
    return bits.reduce((all, bit) => all | bit, 0)
  }

  private access(edit: Of<'allow' | 'deny'>): void {
    const guard = this.guardOf(edit.guard)
    const pairs = this.pairs(edit.sources, edit.targets, (names) => this.keys(names))
    const everyType = this.types.types.byName.get(ALL)?.value
    for (const objectClass of this.values(this.db.classes, 'class', edit.classes)) {
      const bits = this.bitsOf(objectClass, edit)
      if (bits === 0) continue
      // Magisk's deny changes only the rule of just that key. One that grants the same through an attribute stays.
      const fits = (named: number, key: number): boolean => named === key || named === everyType
      if (edit.kind === 'deny') {
        this.rules.revoke(objectClass, bits, (source, target) =>
          pairs.some(([from, to]) => fits(from, source) && fits(to, target)),
        )
      } else {
        for (const [source, target] of pairs)
          this.rules.put({ kind: RULE_KINDS.allow, source, target, objectClass, guard }, (data) => data | bits)
      }
    }
  }

  private typeTransition(edit: Of<'type_transition'>): void {
    const guard = this.guardOf(edit.guard)
    const [result] = this.keys([edit.result])
    if (result === undefined) return
    const { types } = this.types
    if (types.byValue[result]?.isAttribute) throw new InputError(`${edit.result} is an attribute, not a type.`)
    const pairs = this.pairs(edit.sources, edit.targets, (names) => this.plainTypes(names))
    for (const objectClass of this.values(this.db.classes, 'class', edit.classes)) {
      for (const [source, target] of pairs) {
        const key = { kind: RULE_KINDS.type_transition, source, target, objectClass, guard }
        const rival = this.rules
          .alike(key)
          .find((each) => each.data !== result && (guard === UNGUARDED || each.guard !== opposite(guard)))
        if (rival && !edit.isLenient) {
          const given = `${nameOf(types, source)} and ${nameOf(types, target)} the type ${nameOf(types, rival.data)}`
          throw new InputError(`The policy already gives ${given}, and would not compile with both rules.`)
        }
        this.rules.put(key, () => result)
      }
    }
  }

  private otherTransition({
    kind,
    sources,
    targets,
    classes,
    result,
  }: Of<'role_transition' | 'range_transition'>): void {
    const { db, changed } = this
    const froms = kind === 'role_transition' ? this.values(db.roles, 'role', sources) : this.plainTypes(sources)
    const [tos, objectClasses] = [this.plainTypes(targets), this.values(db.classes, 'class', classes)]
    const keys = froms.flatMap((source) =>
      tos.flatMap((target) => objectClasses.map((objectClass) => ({ source, target, objectClass }))),
    )
    const before = kind === 'role_transition' ? changed.roleTransitions : changed.rangeTransitions()
    if (
      before.some(
        (each) => froms.includes(each.source) && tos.includes(each.target) && objectClasses.includes(each.objectClass),
      )
    ) {
      throw new InputError(`The policy already has a ${kind} for these, and would not compile with both.`)
    }
    if (kind === 'role_transition') {
      const role = findSymbol(db.roles, 'role', result).value
      this.changed = {
        ...changed,
        roleTransitions: [...changed.roleTransitions, ...keys.map((key) => ({ ...key, role }))],
      }
      return
    }
    if (!db.mls) throw new InputError('The policy has no MLS.')
    const { low, high } = parseRange(db, result)
    const range = { low: stored(low), high: stored(high) }
    const all = [...changed.rangeTransitions(), ...keys.map((key) => ({ ...key, range }))]
    this.changed = { ...changed, rangeTransitions: () => all }
  }

  private declare(edit: Of<'attribute' | 'type' | 'typeattribute'>): void {
    if (edit.kind !== 'typeattribute')
      for (const name of edit.names) this.types.declare(name, edit.kind === 'attribute')
    if (!('attributes' in edit)) return
    const isAttribute = (key: number): boolean => this.types.types.byValue[key]?.isAttribute === true
    const attributes = this.keys(edit.attributes).flatMap((key) =>
      isAttribute(key) ? key : this.fault(new InputError(`${nameOf(this.types.types, key)} is no attribute.`)),
    )
    for (const type of this.plainTypes(edit.names)) for (const attribute of attributes) this.types.join(type, attribute)
  }
}

export function withEdits(db: PolicyDb, edits: readonly PlacedEdit[]): { db: PolicyDb; notes: Partial<ReadingNotes> } {
  if (edits.length === 0) return { db, notes: {} }
  const draft = new Draft(db)
  for (const edit of edits) {
    try {
      draft.apply(edit)
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${edit.place}: ${error.message}`) : error
    }
  }
  const { idle } = draft
  const skipped = [...new Set(draft.skipped)]
  const notes = {
    assumptions:
      idle.length > 0
        ? [
            `Passed over, since no answer depends on them: ${counted(idle.length, 'added statement')} (${listed([...new Set(idle)])}).`,
          ]
        : [],
    warnings:
      skipped.length > 0 ? [`Skipped, as Magisk would skip them on this policy: ${listed(skipped, 'and', 20)}.`] : [],
  }
  return { db: draft.finish(), notes }
}
