import type { Move, Need, Price } from '../../../../shared/model/growth'
import type { Context } from '../kernel/context-space'
import type { Execution } from '../kernel/execve'
import type { Scope } from '../kernel/kernel'
import { anyContexts, carriesAfter, setconTargets } from '../kernel/setcon'
import type { ControlCommand } from '../questions/scenario'
import type { Attacks, Code } from './attacks'
import { firstOf } from './calls'
import { moduleTypes } from './powers'
import { type Asset, BOOLEANS, type ContextAsset, type ControlSystem, ENFORCEMENT } from './system'

/** What a step takes is its price: an exploit is `dear`, a victim `middling`, and nothing `cheap`. */
export interface ControlMove extends Move<Asset> {
  /** Absent where an asset is only joined with the booleans. */
  readonly command?: ControlCommand
  readonly code?: Code
  readonly file?: Context
  readonly victim?: Context
}

type IsWanted = (asset: Asset) => boolean

const NEEDS_BOOLEANS: readonly Need<Asset>[] = [(asset) => asset === BOOLEANS]

/** Lists the steps of control.acm forwards, from an asset that they need. */
export class Moves {
  /** `focus` are the only types worth entering for a process that can switch enforcement off anyway. */
  constructor(
    private readonly system: ControlSystem,
    private readonly focus?: readonly number[],
  ) {}

  from(asset: Asset, price: Price, isWanted: IsWanted): ControlMove[] {
    const { system } = this
    if (!('context' in asset)) return asset === ENFORCEMENT && price === 'cheap' ? this.unchecked() : []
    const { kind, context, isUnlocked } = asset
    if (price === 'free')
      return system.canUnlock && !isUnlocked
        ? [{ gives: system.asset(kind, context, true), needs: NEEDS_BOOLEANS }]
        : []
    const attacks = system.attacks(isUnlocked)
    if (kind === 'file') return price === 'cheap' ? [] : this.awaits(attacks, asset, price, isWanted)
    const switches = this.switches(attacks, context, price)
    const isSovereign = switches.some(({ gives, needs }) => gives === ENFORCEMENT && !needs)
    const wants = (to: Context): boolean => isWanted(system.asset('process', to))
    const scope: Scope = {
      types: isSovereign ? this.focus : undefined,
      candidates: (type) => attacks.kernel.running(type).filter(wants),
      wants,
    }
    if (price === 'middling') return this.traces(attacks, context, wants)
    const plants = (code: Code): ControlMove[] => (isSovereign ? [] : this.plants(attacks, context, code, isWanted))
    if (price === 'dear') return [...switches, ...this.exploits(attacks, context, scope), ...plants('flaw')]
    return [
      ...switches,
      ...this.setcons(attacks, context, scope, isWanted),
      ...this.ownCode(attacks, context, scope),
      ...plants('direct'),
    ]
  }

  private unchecked(): ControlMove[] {
    const { system } = this
    const { kernel, scenario } = system
    const near = system.locked.systemContext() ?? kernel.oneOfEachRole()[0]
    const contexts = near ? anyContexts(kernel, near, this.focus ?? scenario.present.values()) : []
    return contexts.map((to) => ({ command: 'setcon', gives: system.asset('process', to) }))
  }

  private switches(attacks: Attacks, from: Context, price: Price): ControlMove[] {
    if (price === 'middling') return []
    const { kernel } = attacks
    const types = moduleTypes(kernel, from)
    const loading = { command: 'load_module', gives: ENFORCEMENT } as const
    if (price === 'dear') {
      const loads = (file: Context): Context | undefined => attacks.loadModule(from, file, 'flaw') && file
      const file = firstOf(types, (type) => firstOf(kernel.disk.files(type), loads))
      return file ? [{ ...loading, code: 'flaw', file }] : []
    }
    const moves: ControlMove[] = []
    for (const command of ['setenforce', 'load_policy'] as const)
      if (attacks.power(from, command)) moves.push({ command, gives: ENFORCEMENT })
    if (attacks.loadModule(from, from, 'memfd')) moves.push({ ...loading, code: 'memfd', file: from })
    else if (types.length > 0) {
      const need = this.planted(
        (type) => types.includes(type),
        (file) => attacks.loadModule(from, file, 'program'),
      )
      moves.push({ ...loading, code: 'program', needs: [need] })
    }
    if (this.system.canUnlock && attacks.power(from, 'setbool')) moves.push({ command: 'setbool', gives: BOOLEANS })
    return moves
  }

  private setcons(attacks: Attacks, from: Context, { types }: Scope, isWanted: IsWanted): ControlMove[] {
    const { kernel } = attacks
    if (!attacks.has('setcon')) return []
    const after = (to: Context): Asset =>
      this.system.asset('process', carriesAfter(kernel, from, to) ? { ...to, carries: true } : to)
    const wants = (to: Context): boolean => isWanted(after(to))
    const targets = setconTargets(kernel, from, {
      types,
      wants,
      candidates: (type) => kernel.running(type).filter(wants),
    })
    return targets.map((to) => ({ command: 'setcon', gives: after(to) }))
  }

  private exploits(attacks: Attacks, from: Context, scope: Scope): ControlMove[] {
    return attacks.has('execve') ? attacks.onDisk.from(from, scope).map((each) => this.execution(each, 'flaw')) : []
  }

  private ownCode(attacks: Attacks, from: Context, scope: Scope): ControlMove[] {
    if (!attacks.has('execve')) return []
    const { kernel, onDisk, ofPlanted, executions } = attacks
    const { execute, entrypoint } = kernel.disk
    const moves = (executions.byMedium[1]?.from(from, scope) ?? []).map((each) => this.execution(each, 'memfd'))
    const existing = onDisk.from(from, scope)
    const settled = new Set<Asset>()
    for (const execution of existing) {
      const { to } = execution
      const interpreted = attacks.interpreted(from, to)
      if (interpreted) {
        moves.push(this.execution(interpreted, 'interpreter'))
        settled.add(this.system.asset('process', to))
      } else if (attacks.mayPreload(from, to)) {
        const libraries = execute.targets(to.type)
        const need = this.planted(
          (type) => libraries.has(type),
          (library) => attacks.preload(from, to, library),
        )
        moves.push({ ...this.execution(execution, 'library'), needs: [need] })
      }
    }
    const executable = execute.targets(from.type)
    const programs = (ofPlanted === onDisk ? existing : ofPlanted.from(from, scope)).flatMap(
      ({ to }): ControlMove[] => {
        const [gives, entries] = [this.system.asset('process', to), entrypoint.targets(to.type)]
        if (settled.has(gives)) return []
        const need = this.planted(
          (type) => entries.has(type) && executable.has(type),
          (file) => ofPlanted.try(from, file, to),
        )
        return [{ command: 'execve', code: 'program', gives, needs: [need] }]
      },
    )
    return [...programs, ...moves]
  }

  private execution({ file, to }: Execution, code: Code): ControlMove {
    return { command: 'execve', code, file, gives: this.system.asset('process', to) }
  }

  private planted(fitsType: (type: number) => boolean, works: (file: Context) => unknown): Need<Asset> {
    return (asset) =>
      asset.kind === 'file' &&
      fitsType(asset.context.type) &&
      !asset.isUnlocked &&
      firstOf(this.system.labelsOf(asset), works) !== undefined
  }

  private plants(attacks: Attacks, from: Context, code: Code, isWanted: IsWanted): ControlMove[] {
    const { system } = this
    const moves: ControlMove[] = []
    for (const type of attacks.has('plant')
      ? (code === 'flaw' ? attacks.planting.leakedTypesFor : attacks.planting.typesFor)(from.type)
      : []) {
      for (const file of attacks.kernel.contexts.all(type)) {
        const gives = system.asset('file', file)
        const isHad = !isWanted(gives)
        const isPlanted = !isHad && attacks.plant(from, file, code)
        if (isPlanted) moves.push({ command: 'plant', code, gives, file })
        if ((isHad || isPlanted) && system.grain !== 'label') break
      }
    }
    return moves
  }

  private awaits(attacks: Attacks, planted: ContextAsset, price: Price, isWanted: IsWanted): ControlMove[] {
    const { system } = this
    const { db, defaults, scenario } = attacks.kernel
    const moves = new Map<Asset, ControlMove>()
    const { type } = planted.context
    const code = price === 'dear' ? 'flaw' : 'direct'
    const starters = scenario.index
      .typeTransitionsOn(type)
      .filter(
        (rule) => attacks.awaitCode(type, db.rules.source[rule] as number, db.rules.data[rule] as number) === code,
      )
      .map((rule) => db.rules.source[rule] as number)
    for (const victim of attacks.has('await') ? [...new Set(starters)].flatMap(attacks.victims) : []) {
      for (const file of system.labelsOf(planted)) {
        let isRefused = false
        for (const { context: to } of defaults.contexts(victim, file)) {
          const gives = system.asset('process', to)
          if (moves.has(gives) || !isWanted(gives) || attacks.awaitCode(type, victim.type, to.type) !== code) continue
          if (attacks.await(file, victim, to)) moves.set(gives, { command: 'await', code, gives, file, victim })
          else isRefused = true
        }
        if (!isRefused && !defaults.usesFileLabel) break
      }
    }
    return [...moves.values()]
  }

  private traces(attacks: Attacks, from: Context, wants: (to: Context) => boolean): ControlMove[] {
    const { kernel } = attacks
    const { present, processes } = kernel.scenario
    const ptrace = kernel.permission('process', 'ptrace')
    return (attacks.has('ptrace') ? ptrace.targets(from.type).shared(present) : []).flatMap((type) => {
      const started = processes ? attacks.executions.from(from, { types: [type] }).map(({ to }) => to) : []
      return kernel
        .choices(from, [...attacks.victims(type), ...started].filter(wants), ptrace)
        .filter((to) => attacks.ptrace(from, to))
        .map((to): ControlMove => ({ command: 'ptrace', gives: this.system.asset('process', to) }))
    })
  }
}
