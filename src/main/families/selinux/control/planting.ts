import { lazy, memoize } from '../../collections'
import { type Guard, RULE_KINDS } from '../binary/policy-db'
import { type Context, isSame, keyOf } from '../kernel/context-space'
import type { Kernel } from '../kernel/kernel'
import type { Permission } from '../kernel/permission'
import { hasCapability } from '../rules/capabilities'
import { type Action, type Check, firstOf, tryAction, tryCall } from './calls'
import { storesContent } from './programs'

export type Planted = Action &
  (
    | { readonly way: 'overwrite' | 'append' }
    | { readonly way: 'relabel'; readonly source: Context }
    /** `name` is the one that a named `type_transition` asks for. */
    | { readonly way: 'create'; readonly name?: string }
  )

/** How a new file comes by its type. */
type Labelling = Pick<Action, 'calls' | 'rule'> & { readonly name?: string }

type RelabelSource = readonly [label: Context, isWritable: boolean]

const FEW_SOURCES = 2

/** The ways in which a process sets the content of a file with some label. */
export class Planting {
  /** The types that may plant a file of this type in some way, as far as types decide it. */
  readonly plantersOf = memoize((type: number): readonly number[] => {
    const sources = this.storesContent(type) ? this.writes.flatMap((permission) => permission.sources(type)) : []
    return this.kernel.scenario.index.setOf(sources).values()
  })
  private readonly writable = memoize((source: number): readonly number[] => {
    const types = this.kernel.scenario.index.setOf()
    for (const permission of this.writes) types.addAll(permission.targets(source))
    return types.shared(this.kernel.scenario.present)
  })
  /** Absent where the kernel does not check it. */
  private readonly open?: Permission
  private readonly storesContent: (type: number) => boolean
  private readonly on: Readonly<Record<'write' | 'append' | 'create' | 'relabelfrom' | 'relabelto', Permission>>
  private readonly writes: readonly Permission[]
  private readonly relabelSources = memoize((_most: number) => new Map<number, readonly RelabelSource[]>())
  private readonly namedTransitions = lazy(() =>
    [...this.kernel.db.nameTransitions()].filter(({ objectClass }) => objectClass === this.fileClass),
  )

  constructor(private readonly kernel: Kernel) {
    this.storesContent = storesContent(kernel)
    const on = (name: string): Permission => kernel.permission('file', name)
    this.on = {
      write: on('write'),
      append: on('append'),
      create: on('create'),
      relabelfrom: on('relabelfrom'),
      relabelto: on('relabelto'),
    }
    if (on('open').grants.isDeclared && hasCapability(kernel.db, 'open_perms')) this.open = on('open')
    this.writes = [this.on.write, this.on.append, this.on.relabelto]
  }

  /** The types of the files that a type may plant, as far as types decide it. */
  typesFor(source: number, code: string): number[] {
    return this.writable(source).filter((type) => this.mayPlant(source, type, code))
  }

  /** Quicker than counting `typesFor`. */
  mostTypesFor(source: number): number {
    return Math.max(...this.writes.map((permission) => permission.targets(source).size))
  }

  mayPlant(source: number, type: number, code: string): boolean {
    if (code === 'flaw') return this.mayLeak(type)
    return (this.mayWrite(source, type) || this.on.relabelto.targets(source).has(type)) && this.storesContent(type)
  }

  try(from: Context, file: Context): Planted | undefined {
    if (!this.kernel.scenario.present.has(file.type) || !this.storesContent(file.type)) return undefined
    const exists = this.kernel.disk.has(file)
    return (exists ? this.overwrite(from, file) : this.create(from, file)) ?? this.relabel(from, file)
  }

  /**
   * Policies let most daemons write to whatever their standard output is redirected to, and withhold `open` so that
   * it is no more than that. This counts only for a file that a victim may start: any other is started by the attacker,
   * who could spend the exploit on the program itself.
   */
  tryLeaked(from: Context, file: Context): Planted | undefined {
    const { scenario, disk } = this.kernel
    if (!this.mayLeak(file.type) || !scenario.present.has(file.type) || !disk.has(file)) return undefined
    return this.overwrite(from, file, [])
  }

  private mayLeak(type: number): boolean {
    return !!this.open && this.kernel.scenario.index.typeTransitionsOn(type).length > 0 && this.storesContent(type)
  }

  private get fileClass(): number {
    return this.kernel.db.classes.byName.get('file')?.value ?? 0
  }

  private overwrite(from: Context, file: Context, opening = this.opening(from, file)): Planted | undefined {
    const { kernel } = this
    const write = tryCall(kernel, [this.on.write, from, file], ...opening)
    const call = write ?? tryCall(kernel, [this.on.append, from, file], ...opening)
    return call && { calls: [call], usual: [], way: write ? 'overwrite' : 'append' }
  }

  private opening(from: Context, file: Context): Check[] {
    return this.open ? [[this.open, from, file]] : []
  }

  /** Only a snapshot leaves a label without a file, and whoever may create one and write to it could overwrite one. */
  private create(from: Context, file: Context): Planted | undefined {
    const { kernel } = this
    const written = this.overwrite(from, file)
    const created = written && tryCall(kernel, [this.on.create, from, file])
    const labelling = created && this.labelling(from, file)
    if (!labelling) return undefined
    return { ...written, ...labelling, way: 'create', calls: [...labelling.calls, created, ...written.calls] }
  }

  private labelling(from: Context, file: Context): Labelling | undefined {
    const { kernel, fileClass } = this
    const { rules } = kernel.db
    const asked = tryCall(kernel, [kernel.permission('process', 'setfscreate'), from, from])
    if (asked) return { calls: [asked] }
    const rule = rules
      .find(RULE_KINDS.type_transition, from.type, fileClass)
      .find((each) => rules.data[each] === file.type && kernel.booleans.state(rules.guard[each] as Guard) !== false)
    if (rule !== undefined) return { calls: [], rule }
    const inherited = tryCall(kernel, [kernel.permission('dir', 'add_name'), from, file])
    if (inherited) return { calls: [inherited] }
    const named = this.namedTransitions().find(({ type, sources }) => type === file.type && sources.includes(from.type))
    return named && { calls: [], name: named.name }
  }

  /** The process need not be able to write the file that it relabels: that may be a shell, or someone else's work. */
  private relabel(from: Context, file: Context): Planted | undefined {
    const { kernel } = this
    if (!this.on.relabelto.allows(from, file, [])) return undefined
    const through = ([source, isWritable]: RelabelSource): Planted | undefined => {
      if (isSame(source, file) || (source.type === file.type && !isWritable)) return undefined
      const call = tryCall(kernel, [this.on.relabelfrom, from, source], [this.on.relabelto, from, file])
      const isOwn = kernel.scenario.interpreters.includes(source.type)
      const usual = isOwn ? [] : [{ source: from, target: source, className: 'file', permissions: ['open', 'write'] }]
      const action = call && tryAction(kernel, [call], usual)
      return action && { calls: action.calls, usual, way: 'relabel', source }
    }
    // Some domains may relabel every file, and then the first few that they can write will nearly always do.
    return firstOf(this.sourcesFor(from, FEW_SOURCES), through) ?? firstOf(this.sourcesFor(from), through)
  }

  /** One label of each type that the process may relabel, those that it may write first, until it has `most` of those. */
  private sourcesFor(from: Context, most = Number.POSITIVE_INFINITY): readonly RelabelSource[] {
    const { db, contexts, disk, scenario } = this.kernel
    const kept = this.relabelSources(most)
    const known = kept.get(keyOf(from, db))
    if (known) return known
    let writable = 0
    const relabelfrom = this.on.relabelfrom
    const sources = relabelfrom
      .targets(from.type)
      .shared(scenario.present)
      .flatMap((type): RelabelSource[] => {
        if (writable >= most || !this.storesContent(type)) return []
        let foreign: Context | undefined
        for (const label of contexts.all(type)) {
          if (!relabelfrom.allows(from, label, [])) continue
          const exists = disk.has(label)
          if (exists ? this.overwrite(from, label) : this.create(from, label)) {
            writable++
            return [[label, true]]
          }
          if (exists) foreign ??= label
          if (foreign && !this.mayWrite(from.type, type)) break
        }
        return foreign ? [[foreign, false]] : []
      })
    const rank = ([{ type }, isWritable]: RelabelSource): number =>
      isWritable ? 0 : scenario.interpreters.includes(type) ? 1 : 2
    sources.sort((a, b) => rank(a) - rank(b))
    kept.set(keyOf(from, db), sources)
    return sources
  }

  private mayWrite(source: number, type: number): boolean {
    const has = (permission: Permission): boolean => permission.targets(source).has(type)
    return (has(this.on.write) || has(this.on.append)) && (!this.open || has(this.open))
  }
}
