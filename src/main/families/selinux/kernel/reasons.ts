import { distinct } from '../../collections'
import { type Guard, nameOf, UNGUARDED } from '../binary/policy-db'
import type { Choice } from '../rules/booleans'
import { printRangeTransition, printRoleAllow, printRoleTransition, printRule } from '../rules/print'
import type { Grounds } from '../semantics/machine'
import type { Context } from './context-space'
import type { Execution } from './execve'
import type { Kernel } from './kernel'
import { isBoundedBy, type Medium, nosuidTransition } from './media'
import type { Permission } from './permission'

/** Gathers the statements of the policy that let a step through, and the booleans that they hang on. */
export class Reasons {
  /** Every check that was asked about. */
  readonly checks: { permission: Permission; source: Context; target: Context }[] = []
  private askedWith?: Record<string, boolean>
  private readonly statements = new Set<string>()
  private readonly reliedOn: Set<number>

  constructor(
    private readonly kernel: Kernel,
    private readonly choice: Choice,
  ) {
    this.reliedOn = new Set(kernel.booleans.departures(choice))
  }

  grounds(): Grounds {
    const { db, booleans } = this.kernel
    const values = [...this.reliedOn].map((each) => [
      nameOf(db.booleans, each),
      this.choice.get(each) ?? booleans.usual(each),
    ])
    const { askedWith } = this
    return {
      because: [...this.statements],
      ...(values.length > 0 && { booleans: Object.fromEntries(values) }),
      ...(askedWith && { askedWith }),
    }
  }

  execve({ from, file, to, isMemfd, request, askingBooleans }: Execution): this {
    const { kernel } = this
    const { transition } = kernel
    const { execute, entrypoint } = kernel.media.find((medium) => medium.isMemfd === isMemfd) as Medium
    this.check(execute, from, file)
      .check(transition, from, to)
      .check(entrypoint, to, file)
      .roleChange(transition, from, to)
    if (isMemfd && !isBoundedBy(kernel.db, to.type, from.type)) this.check(nosuidTransition(kernel), from, to)
    if (request === 'own') return this.setexeccon(from, askingBooleans)
    return request === 'none' ? this.defaults(from, file) : this
  }

  /** `choice` is given where this call needs other booleans than the rest of the step. */
  setexeccon(process: Context, choice?: Choice): this {
    if (!choice) return this.check(this.kernel.setexec, process, process)
    const apart = new Reasons(this.kernel, choice).setexeccon(process)
    for (const statement of apart.statements) this.add(statement)
    this.checks.push(...apart.checks)
    this.askedWith = apart.grounds().booleans
    return this
  }

  setcon(from: Context, to: Context): this {
    const { setcurrent, dyntransition } = this.kernel
    return this.check(setcurrent, from, from).check(dyntransition, from, to).roleChange(dyntransition, from, to)
  }

  check(permission: Permission, source: Context, target: Context): this {
    const { db } = this.kernel
    const { grants } = permission
    this.checks.push({ permission, source, target })
    if (permission.isUnchecked) {
      return this.add(`# ${grants.className}:${grants.permission} is not declared, and unknown permissions are allowed`)
    }
    if (db.permissive.has(source.type)) return this.add(`permissive ${nameOf(db.types, source.type)};`)
    const boundsOf = (type: number): number => db.types.byValue[type]?.bounds ?? 0
    for (let from = source.type, to = target.type; from !== 0; from = boundsOf(from), to = boundsOf(to) || to) {
      const rules = grants.rulesFor(from, to).filter((rule) => this.isInForce(rule))
      for (const rule of rules) this.add(printRule(db, rule))
      if (rules.every((rule) => db.rules.guard[rule] !== UNGUARDED)) this.relyOn(rules.slice(0, 1))
    }
    return this
  }

  private roleChange(permission: Permission, from: Context, to: Context): this {
    const isChecked = from.role !== to.role && !permission.isWaivedFor(from.type)
    return isChecked ? this.add(printRoleAllow(this.kernel.db, from.role, to.role)) : this
  }

  private defaults(from: Context, file: Context): this {
    const { db, defaults } = this.kernel
    const { defaultUser, defaultRole, defaultType, defaultRange } = defaults.process
    const typeRules = defaults.typeRules(from.type, file.type)
    const typeRule = typeRules.find((rule) => this.isInForce(rule))
    const roleRule = defaults.roleRule(from, file)
    const rangeRule = defaults.rangeRule(from, file)
    this.relyOn(typeRule === undefined ? typeRules : [typeRule])
    if (typeRule !== undefined) this.add(printRule(db, typeRule))
    else if (defaultType) this.add(`default_type process ${defaultType};`)
    if (roleRule) this.add(printRoleTransition(db, roleRule))
    else if (defaultRole) this.add(`default_role process ${defaultRole};`)
    if (rangeRule) this.add(printRangeTransition(db, rangeRule))
    else if (defaultRange) this.add(`default_range process ${defaultRange};`)
    return defaultUser ? this.add(`default_user process ${defaultUser};`) : this
  }

  private isInForce(rule: number): boolean {
    return this.kernel.booleans.holds(this.kernel.db.rules.guard[rule] as Guard, this.choice)
  }

  private relyOn(rules: readonly number[]): void {
    const { db, booleans } = this.kernel
    for (const rule of rules)
      for (const each of booleans.mentionedBy(db.rules.guard[rule] as Guard)) this.reliedOn.add(each)
  }

  /** A `type_transition` rule that the step relies on. */
  typeRule(rule: number): this {
    this.relyOn([rule])
    return this.add(printRule(this.kernel.db, rule))
  }

  add(statement: string): this {
    this.statements.add(statement)
    return this
  }
}

/** For a step of several calls. */
export function groundsOf(reasons: readonly Reasons[]): Pick<Grounds, 'because' | 'booleans'> {
  const grounds = reasons.map((each) => each.grounds())
  const values = grounds.flatMap(({ booleans = {} }) => Object.entries(booleans))
  return {
    because: distinct(grounds.flatMap(({ because }) => because)),
    ...(values.length > 0 && { booleans: Object.fromEntries(values) }),
  }
}
