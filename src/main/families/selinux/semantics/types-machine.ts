import modelText from '../../../../../resources/selinux/types.acm?raw'
import questionsText from '../../../../../resources/selinux/types-questions.acm?raw'
import { loadModel } from '../../../../shared/language/compile'
import type { Facts, Pattern, Row } from '../../../../shared/model/facts'
import type { Input } from '../../../../shared/model/model'
import { distinct, lazy, memoize } from '../../collections'
import { listable } from '../../views'
import { type Guard, nameOf, type PolicyDb } from '../binary/policy-db'
import type { Access } from '../questions/goal'
import { alternativesOf } from '../questions/goal'
import type { Origin, Scenario } from '../questions/scenario'
import { Grants } from '../rules/grants'
import { printRule } from '../rules/print'
import type { TypeSet } from '../rules/type-set'
import type { Grounds, HoldingAccount, Label, Machine, StepAccount } from './machine'

const LONG_LIST = 200

const template = lazy(() =>
  loadModel([
    { name: 'types.acm', text: modelText },
    { name: 'types-questions.acm', text: questionsText },
  ]),
)

/**
 * Unconfined domains have thousands of entrypoints each. Rather than list them for every target, the engine should
 * go through what the source may execute, which is listed once and soon has a hit.
 */
function unlessLong(facts: Facts): Facts {
  const estimate = (pattern: Pattern): number => {
    const rows = facts.estimate(pattern)
    return rows > LONG_LIST && pattern[0] !== undefined ? rows * LONG_LIST : rows
  }
  return { ...facts, estimate }
}

/** The `types` semantics: a rule counts unless the booleans that were set by hand switch it off. */
export class TypesMachine implements Machine {
  readonly precision = 'exact'
  readonly template = template()
  readonly lastClauseSuffices = false
  readonly contents: Record<string, Facts>
  private readonly db: PolicyDb
  private readonly grants = memoize((className: string) =>
    memoize((name: string) => new Grants(this.scenario.index, this.scenario.booleans, className, name)),
  )

  constructor(readonly scenario: Scenario) {
    this.db = scenario.index.db
    const [process, file] = [this.grants('process'), this.grants('file')]
    this.contents = {
      transition: this.pairs(process('transition'), scenario.present),
      dyntransition: this.pairs(process('dyntransition'), scenario.present),
      execute: this.pairs(file('execute'), scenario.fileTypes),
      entrypoint: unlessLong(this.pairs(file('entrypoint'), scenario.fileTypes)),
      setexec: this.sources(process('setexec')),
      setcurrent: this.sources(process('setcurrent')),
      typeTransition: this.typeTransitions(),
    }
  }

  startsOf({ type }: Origin): Label[] {
    return this.labelsOf(type)
  }

  labelsOf(type: number): Label[] {
    return [[this.name(type)]]
  }

  typeOf([type]: Label): string {
    return type as string
  }

  print(label: Label): string {
    return this.typeOf(label)
  }

  after(_: Label, { args }: Input): Label {
    return [args.type as string]
  }

  account([from = '']: Label, { command, args: { type: to = '', fileType = '' } }: Input): StepAccount {
    const [source, target, via] = [from, to, fileType].map((name) => this.value(name)) as [number, number, number]
    const [process, file] = [this.grants('process'), this.grants('file')]
    if (command === 'setcon') {
      const rules = [...process('setcurrent').rulesFor(source), ...process('dyntransition').rulesFor(source, target)]
      return {
        summary: `${from} switches to ${to} with setcon`,
        transition: { from, to, via: null },
        ...this.grounds(rules),
      }
    }
    const automatic = this.transitionRules(source, via).filter((rule) => this.db.rules.data[rule] === target)
    const rules = [
      ...file('execute').rulesFor(source, via),
      ...process('transition').rulesFor(source, target),
      ...file('entrypoint').rulesFor(target, via),
      ...(automatic.length > 0 ? automatic : process('setexec').rulesFor(source)),
    ]
    return {
      summary: `${from} executes ${fileType} and ${automatic.length > 0 ? 'becomes' : 'asks to become'} ${to}`,
      transition: { from, to, via: fileType },
      ...this.grounds(rules),
    }
  }

  possibleHolders({ className, permission, targets }: Access): number[] {
    return distinct(targets.values().flatMap((target) => this.grants(className)(permission).sources(target).values()))
  }

  holds(label: Label, access: Access): boolean {
    return alternativesOf(access).some((each) => this.objectsOf(label, each).length > 0)
  }

  accountHolding(label: Label, asked: Access): HoldingAccount {
    const access = alternativesOf(asked).find((each) => this.objectsOf(label, each).length > 0) as Access
    const object = this.objectsOf(label, access)[0] as number
    const rules = this.grants(access.className)(access.permission).rulesFor(this.value(label[0]), object)
    return { permission: `${access.className}:${access.permission}`, object: this.name(object), ...this.grounds(rules) }
  }

  private objectsOf([type]: Label, { className, permission, targets, isSelf }: Access): number[] {
    const source = this.value(type)
    const objects = this.grants(className)(permission).targets(source).shared(targets)
    return isSelf ? objects.filter((object) => object === source) : objects
  }

  private grounds(rules: readonly number[]): Grounds {
    return { because: distinct(rules.filter((rule) => this.counts(rule)).map((rule) => printRule(this.db, rule))) }
  }

  private counts(rule: number): boolean {
    return this.scenario.booleans.state(this.db.rules.guard[rule] as Guard) !== false
  }

  private transitionRules(source: number, file: number): number[] {
    return (this.scenario.index.typeTransitions(source).get(file) ?? []).filter((rule) => this.counts(rule))
  }

  private name(type: number): string {
    return nameOf(this.db.types, type)
  }

  /** 0, which no rule has, for a name that is not a type. */
  private value(name: string | undefined): number {
    return this.db.types.byName.get(name as string)?.value ?? 0
  }

  private typesFitting(name: string | undefined): readonly number[] {
    return name === undefined ? this.scenario.present.values() : [this.value(name)]
  }

  private pairs(grants: Grants, objects: TypeSet): Facts {
    const { present } = this.scenario
    const targets = memoize((source: number) => (present.has(source) ? grants.targets(source).shared(objects) : []))
    const sources = memoize((target: number) => (objects.has(target) ? grants.sources(target).shared(present) : []))
    const isGranted = (a: number, b: number): boolean => present.has(a) && objects.has(b) && grants.targets(a).has(b)
    return listable(
      ([a, b]) => isGranted(this.value(a), this.value(b)),
      ([a, b]) =>
        a === undefined && b !== undefined
          ? sources(this.value(b)).map((source) => [this.name(source), b])
          : this.typesFitting(a).flatMap((source) =>
              targets(source).map((target) => [this.name(source), this.name(target)]),
            ),
      ([a, b]) => {
        if (a !== undefined) return grants.targets(this.value(a)).size
        return b === undefined ? this.db.typeCount ** 2 : grants.sources(this.value(b)).size
      },
    )
  }

  private sources(grants: Grants): Facts {
    const isGranted = memoize((type: number) => grants.rulesFor(type).some((rule) => this.counts(rule)))
    return listable(
      ([type]) => isGranted(this.value(type)),
      ([type]) =>
        this.typesFitting(type)
          .filter(isGranted)
          .flatMap((each) => this.labelsOf(each)),
      () => this.db.typeCount,
    )
  }

  private typeTransitions(): Facts {
    const { index } = this.scenario
    const { data } = this.db.rules
    const rowsOf = memoize((source: number): Row[] =>
      [...index.typeTransitions(source).keys()].flatMap((file) =>
        this.transitionRules(source, file).map((rule) =>
          [source, file, data[rule] as number].map((type) => this.name(type)),
        ),
      ),
    )
    return listable(
      ([a, file, b]) =>
        this.transitionRules(this.value(a), this.value(file)).some((rule) => data[rule] === this.value(b)),
      ([a]) => this.typesFitting(a).flatMap(rowsOf),
      ([a]) => (a === undefined ? this.db.rules.count : index.typeTransitions(this.value(a)).size),
    )
  }
}
