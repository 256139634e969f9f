import modelText from '../../../../../resources/selinux/kernel.acm?raw'
import questionsText from '../../../../../resources/selinux/kernel-questions.acm?raw'
import { loadModel } from '../../../../shared/language/compile'
import type { Engine } from '../../../../shared/model/engine'
import type { Facts } from '../../../../shared/model/facts'
import type { Input, Model } from '../../../../shared/model/model'
import { distinct, lazy, memoizeWeakly } from '../../collections'
import { setOf } from '../../views'
import { accountExecve, accountHolding, accountSetcon } from '../kernel/accounts'
import type { Context } from '../kernel/context-space'
import { type Execution, Executions } from '../kernel/execve'
import { findHolding } from '../kernel/holding'
import { Kernel, STEP_CHECKS } from '../kernel/kernel'
import { MEMFD_CLASS } from '../kernel/media'
import { obstacle, stepObstacles } from '../kernel/obstacles'
import type { Precision, RangeSpace } from '../kernel/range-space'
import { carriesAfter } from '../kernel/setcon'
import { fileName } from '../kernel/step-words'
import type { Access } from '../questions/goal'
import type { Origin, Scenario } from '../questions/scenario'
import type { Survey, SurveySettings } from '../questions/survey'
import type { RuleIndex } from '../rules/rule-index'
import { CARRIED, processRow, readProcess } from './carrying'
import { kernelRelations } from './kernel-relations'
import { surveyKernel } from './kernel-survey'
import type { HoldingAccount, Label, Machine, StepAccount } from './machine'

const MODEL = { name: 'kernel.acm', text: modelText }

export const bareKernelModel = lazy(() => loadModel([MODEL]))
const template = lazy(() => loadModel([MODEL, { name: 'kernel-questions.acm', text: questionsText }]))

export const nameSets = memoizeWeakly(({ db }: RuleIndex): Record<string, Facts> => {
  const permissions = db.classes.all.flatMap((objectClass) => [...objectClass.permissions.keys()])
  return {
    User: setOf(db.users.all.map(({ name }) => name)),
    Role: setOf(db.roles.all.map(({ name }) => name)),
    Carried: setOf(CARRIED),
    Class: setOf(
      new Set([MEMFD_CLASS, ...STEP_CHECKS.map(([name]) => name), ...db.classes.all.map(({ name }) => name)]),
    ),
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
  private readonly executions: Executions

  constructor(
    readonly scenario: Scenario,
    ranges: RangeSpace,
  ) {
    this.precision = ranges.precision
    this.kernel = new Kernel(scenario, ranges)
    this.executions = new Executions(this.kernel)
    this.contents = {
      ...nameSets(scenario.index),
      Range: setOf(ranges.names),
      ...kernelRelations(this.kernel, this.executions),
    }
  }

  startsOf(origin: Origin): Label[] {
    return startsOf(this.kernel, origin).map((start) => processRow(this.kernel.contexts, start))
  }

  labelsOf(type: number): Label[] {
    return this.kernel.running(type).map((context) => processRow(this.kernel.contexts, context))
  }

  survey(engine: Engine, settings: SurveySettings): Survey {
    const starts = this.scenario.origins.flatMap((origin) => startsOf(this.kernel, origin))
    return { machine: this, ...surveyKernel(this.kernel, this.executions, starts, engine, settings) }
  }

  typeOf(label: Label): string {
    return label[2] as string
  }

  print(label: Label): string {
    return this.kernel.contexts.print(this.read(label))
  }

  after(label: Label, { command, args }: Input): Label {
    const to = this.read([args.user, args.role, args.type, args.range] as Label)
    const carries = command === 'setcon' && carriesAfter(this.kernel, this.read(label), to)
    return processRow(this.kernel.contexts, { ...to, carries })
  }

  account(label: Label, input: Input, later: readonly Input[]): StepAccount {
    const { kernel } = this
    const next = this.after(label, input)
    const [from, to] = [this.read(label), this.read(next)]
    if (input.command === 'setcon') {
      const asked = from.carries ? undefined : this.requestFor(next, later)
      return accountSetcon(kernel, from, to, asked).account
    }
    const execution = this.executionOf(label, input)
    const name = fileName(kernel, execution.file)
    return accountExecve(kernel, execution, execution.isMemfd ? `a memfd labelled ${name}` : name).account
  }

  possibleHolders({ className, permission, targets }: Access): number[] {
    return distinct(targets.values().flatMap((target) => this.kernel.permission(className, permission).sources(target)))
  }

  holds(label: Label, access: Access): boolean {
    const source = this.kernel.contexts.read(label)
    return !!source && findHolding(this.kernel, source, access) !== undefined
  }

  accountHolding(label: Label, access: Access): HoldingAccount {
    return accountHolding(this.kernel, this.read(label), access)
  }

  stepObstacles(from: Label, type: number, fileType?: number): string[] {
    return stepObstacles(this.kernel, this.read(from), type, fileType)
  }

  holdingObstacles(label: Label, { className, permission, targets, isSelf }: Access): string[] {
    const { kernel } = this
    const source = this.read(label)
    const check = kernel.permission(className, permission)
    if (isSelf) return obstacle(kernel, check, source, source)
    const type = targets.values().find((each) => check.grants.rulesFor(source.type, each).length > 0)
    const [target] = type === undefined ? [] : kernel.contexts.forProcess(type)
    return target ? obstacle(kernel, check, source, target) : []
  }

  private read(label: Label): Context {
    return readProcess(this.kernel.contexts, label) as Context
  }

  private executionOf(label: Label, input: Input): Execution {
    const { fileUser, fileRole, fileType, fileRange } = input.args
    const file = this.read([fileUser, fileRole, fileType, fileRange] as Label)
    return this.executions.find(this.read(label), file, this.read(this.after(label, input))) as Execution
  }

  /** The context that these steps need the process to have asked for already. */
  private requestFor(label: Label, [step, ...rest]: readonly Input[]): Context | undefined {
    if (!step || !this.read(label).carries) return undefined
    if (step.command === 'setcon') return this.requestFor(this.after(label, step), rest)
    const { request, to } = this.executionOf(label, step)
    return request === 'carried' ? to : undefined
  }
}

export function startsOf({ contexts }: Kernel, { type, context }: Origin): Context[] {
  return context ? [contexts.from(context) as Context] : contexts.forProcess(type)
}
