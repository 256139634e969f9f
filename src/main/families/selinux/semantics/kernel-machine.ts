import modelText from '../../../../../resources/selinux/kernel.acm?raw'
import questionsText from '../../../../../resources/selinux/kernel-questions.acm?raw'
import { loadModel } from '../../../../shared/language/compile'
import type { Facts } from '../../../../shared/model/facts'
import type { Input, Model } from '../../../../shared/model/model'
import { nameOf } from '../binary/policy-db'
import { type Context, isSame } from '../kernel/context-space'
import { type Execution, Execve } from '../kernel/execve'
import { findHolding, type Holding } from '../kernel/holding'
import { Kernel, STEP_CHECKS } from '../kernel/kernel'
import { obstacle, stepObstacles } from '../kernel/obstacles'
import type { Precision, RangeSpace } from '../kernel/range-space'
import { Reasons } from '../kernel/reasons'
import { trySetcon } from '../kernel/setcon'
import type { Access } from '../questions/goal'
import type { Origin, Scenario } from '../questions/scenario'
import type { Choice } from '../rules/booleans'
import { distinct, lazy, memoizeWeakly } from '../rules/collections'
import type { RuleIndex } from '../rules/rule-index'
import { listed } from '../rules/wording'
import { kernelRelations } from './kernel-relations'
import type { Grounds, Label, Machine, StepAccount } from './machine'
import { setOf } from './views'

const MODEL = { name: 'kernel.acm', text: modelText }

export const bareKernelModel = lazy(() => loadModel([MODEL]))
const template = lazy(() => loadModel([MODEL, { name: 'kernel-questions.acm', text: questionsText }]))

const nameSets = memoizeWeakly(({ db }: RuleIndex): Record<string, Facts> => {
  const permissions = db.classes.all.flatMap((objectClass) => [...objectClass.permissions.keys()])
  return {
    User: setOf(db.users.all.map(({ name }) => name)),
    Role: setOf(db.roles.all.map(({ name }) => name)),
    Class: setOf(new Set([...STEP_CHECKS.map(([name]) => name), ...db.classes.all.map(({ name }) => name)])),
    Permission: setOf(new Set([...STEP_CHECKS.map(([, name]) => name), ...permissions])),
  }
})

/** The `kernel` semantics over one space of ranges. */
export class KernelMachine implements Machine {
  readonly precision: Precision
  readonly template: Model = template()
  readonly lastClauseSuffices = true
  readonly contents: Record<string, Facts>
  private readonly kernel: Kernel
  private readonly execve: Execve

  constructor(
    readonly scenario: Scenario,
    ranges: RangeSpace,
  ) {
    this.precision = ranges.precision
    this.kernel = new Kernel(scenario, ranges)
    this.execve = new Execve(this.kernel)
    this.contents = {
      ...nameSets(scenario.index),
      Range: setOf(ranges.names),
      ...kernelRelations(this.kernel, this.execve),
    }
  }

  startsOf({ type, context }: Origin): Label[] {
    const { contexts } = this.kernel
    const starts = context ? [contexts.from(context) as Context] : contexts.forProcess(type)
    return starts.map((start) => contexts.row(start))
  }

  labelsOf(type: number): Label[] {
    return this.kernel.running(type).map((context) => this.kernel.contexts.row(context))
  }

  typeOf(label: Label): string {
    return label[2] as string
  }

  print(label: Label): string {
    return this.kernel.contexts.print(this.read(label))
  }

  account(label: Label, { command, args }: Input): StepAccount {
    const { kernel } = this
    const from = this.read(label)
    const to = this.read([args.user, args.role, args.type, args.range] as Label)
    const ends = { from: kernel.contexts.print(from), to: kernel.contexts.print(to) }
    if (command === 'setcon') {
      return {
        summary: `${this.typeOf(label)} switches to ${this.newLabel(from, to)} with setcon`,
        transition: { ...ends, via: null },
        ...new Reasons(kernel, trySetcon(kernel, from, to) as Choice).setcon(from, to).grounds(),
      }
    }
    const file = this.read([args.fileUser, args.fileRole, args.fileType, args.fileRange] as Label)
    const execution = this.execve.try(from, file, to) as Execution
    const becomes = execution.isChosen ? 'asks to become' : 'becomes'
    return {
      summary: `${this.typeOf(label)} executes ${this.fileName(file)} and ${becomes} ${this.newLabel(from, to)}`,
      transition: { ...ends, via: kernel.contexts.print(file) },
      ...new Reasons(kernel, execution.booleans).execve(execution).grounds(),
    }
  }

  possibleHolders({ className, permission, targets }: Access): number[] {
    return distinct(targets.values().flatMap((target) => this.kernel.permission(className, permission).sources(target)))
  }

  holds(label: Label, access: Access): boolean {
    const source = this.kernel.contexts.read(label)
    return !!source && findHolding(this.kernel, source, access) !== undefined
  }

  accountHolding(label: Label, access: Access): Grounds & { object: string } {
    const { kernel } = this
    const source = this.read(label)
    const { target, booleans } = findHolding(kernel, source, access) as Holding
    const reasons = new Reasons(kernel, booleans).check(
      kernel.permission(access.className, access.permission),
      source,
      target,
    )
    return { object: kernel.contexts.print(target), ...reasons.grounds() }
  }

  stepObstacles(from: Label, type: number, fileType?: number): string[] {
    return stepObstacles(this.kernel, this.read(from), type, fileType)
  }

  holdingObstacles(label: Label, { className, permission, targets }: Access): string[] {
    const { kernel } = this
    const source = this.read(label)
    const check = kernel.permission(className, permission)
    const type = targets.values().find((each) => check.grants.rulesFor(source.type, each).length > 0)
    const [target] = type === undefined ? [] : kernel.contexts.forProcess(type)
    return target ? obstacle(kernel, check, source, target) : []
  }

  private read(label: Label): Context {
    return this.kernel.contexts.read(label) as Context
  }

  private fileName(file: Context): string {
    const { db, contexts } = this.kernel
    const listedFiles = this.scenario.files?.get(file.type) ?? []
    const name = listedFiles.find(({ context }) => isSame(contexts.from(context) as Context, file))?.name
    return name ? `${name} (${nameOf(db.types, file.type)})` : nameOf(db.types, file.type)
  }

  private newLabel(from: Context, to: Context): string {
    const [user, role, type, range] = this.kernel.contexts.row(to)
    const changes = [
      ...(to.user === from.user ? [] : [`user ${user}`]),
      ...(to.role === from.role ? [] : [`role ${role}`]),
      ...(to.range === from.range ? [] : [`range ${range}`]),
    ]
    return changes.length > 0 ? `${type} (${listed(changes)})` : `${type}`
  }
}
