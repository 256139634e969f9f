import type { Moves } from '../../../shared/api/channels/stepping'
import type { CheckResult, PolicyInfo, Question, ReachQuestion, ReachResult } from '../../../shared/api/question'
import type { Transition, WitnessStep } from '../../../shared/api/result'
import type {
  RulePage,
  RuleQuery,
  SelinuxNames,
  SelinuxQueries,
  SelinuxTypeDetails,
  SnapshotContents,
} from '../../../shared/families/selinux/queries'
import type { Source } from '../../../shared/language/span'
import type { Engine } from '../../../shared/model/engine'
import type { Model } from '../../../shared/model/model'
import type { Actors } from '../actors'
import type { FamilyQueries, MoveRequest, Policy, Problem, Walked } from '../policy'
import type { Routing } from '../routing'
import { selinuxActors } from './actors/actors'
import type { PolicyDb } from './binary/policy-db'
import { loadSteps } from './control/added-steps'
import { explained } from './control/check'
import { controlProblem } from './control/model'
import { offerAttacks } from './control/offers'
import { controlStages } from './control/system'
import { impliedQuestion } from './implied-question'
import { offerMoves } from './moves'
import { check, resolveQuestion } from './questions/check'
import { reach } from './questions/reach'
import { bootScenario, semanticsOf } from './questions/scenario'
import { snapshotContents, startContexts } from './questions/starts'
import { routingOf } from './routes/routing'
import { SelinuxRulebook } from './rulebook/rulebook'
import { describeType, policyInfo, policyNames } from './rules/names'
import { RuleIndex } from './rules/rule-index'
import { searchRules } from './rules/search'
import { bareKernelModel } from './semantics/kernel-machine'
import type { Label } from './semantics/machine'
import { posedProblem, running, startProcesses } from './semantics/models'
import { plainKernelMachine, replayMachine } from './semantics/stages'
import type { SourceLocator } from './source-text/locate'

export class SelinuxPolicy implements Policy, SelinuxQueries {
  readonly kind = 'selinux'
  readonly impliedQuestion = impliedQuestion
  readonly queries: FamilyQueries = {
    'selinux.names': () => this.names(),
    'selinux.contexts': () => this.contexts(),
    'selinux.type': ({ name }) => this.describeType(name),
    'selinux.rules': ({ query }) => this.searchRules(query),
    'selinux.snapshot': ({ text }) => this.readSnapshot(text),
  }
  private readonly index: RuleIndex

  constructor(
    db: PolicyDb,
    private readonly addedFiles: string[] = [],
    steps: readonly Source[] = [],
    private readonly editable?: SourceLocator,
  ) {
    this.index = new RuleIndex(db, steps.length > 0 ? loadSteps(db, steps) : undefined)
  }

  info(): PolicyInfo {
    return policyInfo(this.index.db)
  }

  /** The `kernel` semantics of a system that has just booted. */
  model(): Model {
    const machine = plainKernelMachine(bootScenario(this.index))
    return running(machine, bareKernelModel(), startProcesses(machine))
  }

  pose(question: Question): Problem {
    const [scenario, goal] = resolveQuestion(this.index, question)
    if (scenario.semantics === 'control') {
      const { widest, sampled } = controlStages(scenario)
      return controlProblem(goal, widest(), sampled)
    }
    return posedProblem(replayMachine(scenario), goal)
  }

  moves(walked: Walked, request: MoveRequest): Moves {
    const { question } = request
    if (!question || semanticsOf(this.index, question) !== 'control') return offerMoves(walked, request)
    const [scenario] = resolveQuestion(this.index, question)
    return offerAttacks(controlStages(scenario).widest(), walked, request)
  }

  transitions(question: Question, steps: readonly WitnessStep[]): Transition[] {
    return this.explain(question, steps).map(({ transition }) => transition as Transition)
  }

  explain(question: Question, steps: readonly WitnessStep[]): WitnessStep[] {
    const [scenario, goal] = resolveQuestion(this.index, question)
    if (scenario.semantics === 'control') return explained(controlStages(scenario).widest(), goal, steps)
    const machine = replayMachine(scenario)
    const labels = new Map(startProcesses(machine).map(({ name, label }) => [name, label]))
    return steps.map((step, at) => {
      const label = labels.get(step.args.p as string) as Label
      const later = steps.slice(at + 1).filter(({ args }) => args.p === step.args.p)
      labels.set(step.args.p as string, machine.after(label, step))
      return { ...step, ...machine.account(label, step, later) }
    })
  }

  check(question: Question, engine: Engine): CheckResult {
    const { addedFiles } = this
    return { ...check(this.index, question, engine), ...(addedFiles.length > 0 && { addedFiles }) }
  }

  reach(question: ReachQuestion, engine: Engine): ReachResult {
    return reach(this.index, question, engine)
  }

  hasSwitch(name: string): boolean {
    return this.index.db.booleans.byName.has(name)
  }

  actors(conditions: Question): Actors {
    return selinuxActors(this.index, conditions)
  }

  routing(question: Question): Routing {
    return routingOf(this.index, question)
  }

  rulebook(): SelinuxRulebook {
    return new SelinuxRulebook(this.index, this.editable)
  }

  names(): SelinuxNames {
    return policyNames(this.index)
  }

  describeType(name: string): SelinuxTypeDetails {
    return describeType(this.index, name)
  }

  suggestContext(type: string): string | undefined {
    return this.describeType(type).contexts[0]
  }

  contexts(): string[] {
    return startContexts(this.index.db)
  }

  readSnapshot(text: string): SnapshotContents {
    return snapshotContents(this.index.db, text)
  }

  searchRules(query: RuleQuery): RulePage {
    return searchRules(this.index, query)
  }
}
