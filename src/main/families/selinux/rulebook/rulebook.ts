import type { Gains } from '../../../../shared/api/comparison'
import type { Bypass, CheckResult, Question } from '../../../../shared/api/question'
import type { Cut, LostPermissions, Switch } from '../../../../shared/api/repair'
import type { Transition } from '../../../../shared/api/result'
import type { Engine } from '../../../../shared/model/engine'
import { ChangeList, type Differences, type Evidence, type Finding, type Remedy, type Rulebook } from '../../rulebook'
import { findBypass } from '../control/check'
import { undenied } from '../cuts/denials'
import { check, resolveQuestion } from '../questions/check'
import { remedyOf } from '../remedy/remedy'
import type { RuleIndex } from '../rules/rule-index'
import type { SourceLocator } from '../source-text/locate'
import { hasRule } from './cut-rules'
import { gainsSince } from './gains'
import { KeyedRules, Numbering } from './keyed-rules'
import { lostPermissions } from './lost-permissions'
import { NameTransitions } from './name-transition-changes'
import { Reliance } from './reliance'
import { doubtsBetween, noteStatements, statementsOf } from './statement-changes'
import { switchesOf } from './switches'
import { typeEdges } from './type-edges'
import { noteSurplus } from './type-rule-changes'

export class SelinuxRulebook implements Rulebook {
  /** `editable` is the policy's own text, where a fix may change it. */
  constructor(
    private readonly index: RuleIndex,
    private readonly editable?: SourceLocator,
  ) {}

  remedy(cuts: readonly Cut[]): Remedy {
    return remedyOf(this.index.db, cuts, this.editable)
  }

  has(rule: string): boolean {
    return hasRule(this.index.db, rule)
  }

  switches(finding: Finding): Switch[] {
    return switchesOf(this.index, finding)
  }

  lostPermissions(question: Question, cuts: readonly Cut[]): LostPermissions {
    return lostPermissions(this.index, question, cuts)
  }

  decide(question: Question, engine: Engine): CheckResult {
    return check(this.index, question, engine, { isBrief: true })
  }

  bypass(question: Question, engine: Engine): Bypass | 'unknown' | undefined {
    const [scenario, goal] = resolveQuestion(this.index, question)
    return scenario.semantics === 'kernel' ? findBypass(scenario, goal, question, engine) : undefined
  }

  typeEdges(question: Question): Transition[] {
    return typeEdges(this.index, question)
  }

  gainsSince(older: this, question: Question, actors?: readonly string[]): Gains & { doubts: string[] } {
    return { ...gainsSince(older.index, this.index, question, actors), doubts: doubtsBetween(older.index, this.index) }
  }

  changesSince(older: this, before: Evidence, after: Evidence, limit: number): Differences {
    const [types, heads] = [new Numbering(), new Numbering()]
    const sideOf = ({ index }: this, evidence: Evidence) => ({
      // A denial is one change, however many rules it splits.
      rules: new KeyedRules(undenied(index.db), types, heads),
      names: new NameTransitions(index.db),
      statements: statementsOf(index),
      relied: new Reliance(index, evidence),
    })
    const [was, is] = [sideOf(older, before), sideOf(this, after)]
    const topics = new Set([...was.relied.topics, ...is.relied.topics])
    const changes = new ChangeList(limit)
    const mayOpen = [
      noteSurplus('added', is.rules, was.rules, { rules: is.relied.rules, topics }, changes),
      noteSurplus('removed', was.rules, is.rules, { rules: was.relied.rules, topics }, changes),
      noteStatements('added', is.statements, was.statements, topics, changes),
      noteStatements('removed', was.statements, is.statements, topics, changes),
    ]
    is.names.noteSurplus('added', was.names, changes)
    was.names.noteSurplus('removed', is.names, changes)
    const { listed, ...counts } = changes.result()
    // Rules are stored in the order of a hash table.
    listed.sort((a, b) => Number(b.explains) - Number(a.explains) || (a.text < b.text ? -1 : Number(a.text > b.text)))
    return { ...counts, listed, opensNothing: !mayOpen.includes(true) }
  }
}
