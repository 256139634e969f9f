import type { Question } from '../../../shared/api/question'
import type { Cut, Switch } from '../../../shared/api/repair'
import { printName } from '../../../shared/language/print'
import type { Source, Span } from '../../../shared/language/span'
import { allTables, tableName, withoutCommands } from '../../../shared/model/lookup'
import type { Command, Effect, Fact, Formula, Model } from '../../../shared/model/model'
import { subformulas } from '../../../shared/model/walk'
import { type ChangedLine, changedLines } from '../changed-lines'
import type { Problem } from '../policy'
import {
  ChangeList,
  type Differences,
  type Evidence,
  type Finding,
  joinSwitches,
  type Remedy,
  type Rulebook,
} from '../rulebook'
import { factsAskedFor, findFact, isCuttable, neededFacts, printFact } from '../start-facts'
import { remedyOf } from './remedy'

const COSTS = { fact: 1, command: 3 }
/** Facts are tested by replays without them, unless that would take more steps than this in all. */
const MOST_REPLAYED_STEPS = 30_000

/** A hand-written model's rules are its commands and the facts of its start state. */
export class AcmRulebook implements Rulebook {
  constructor(
    private readonly model: Model,
    private readonly sources: readonly Source[],
    private readonly pose: (question: Question) => Problem,
  ) {}

  has(rule: string): boolean {
    return findFact(this.model, rule) !== undefined
  }

  switches(finding: Finding): Switch[] {
    const { witness = [] } = finding
    const problem = this.pose(finding.question)
    const { model } = problem
    const held = factsAskedFor(problem, finding).filter(
      ({ table, row }) => isCuttable(table) && model.start.get(table)?.has(row),
    )
    const asSwitch = (fact: Fact, steps: number[]): Switch => ({
      kind: 'fact',
      name: printFact(fact),
      steps,
      cost: COSTS.fact,
    })
    const found = neededFacts(problem, finding, held, MOST_REPLAYED_STEPS / (witness.length + 1)) ?? []
    const needed = found.map(({ fact, step }) => asSwitch(fact, [step]))
    const commands = joinSwitches(
      witness.flatMap(({ command }, step) =>
        commandsRun(model, command).map(({ name }): Switch => ({ kind: 'command', name, steps: [step] })),
      ),
    )
    return [
      // Where facts stand in for each other, none is needed by itself.
      ...(needed.length > 0 ? needed : held.map((fact) => asSwitch(fact, []))),
      ...commands.map((each) => ({ ...each, ...commandBreadth(model, each.name) })),
    ]
  }

  remedy(cuts: readonly Cut[]): Remedy {
    return remedyOf(this.model, this.sources, cuts)
  }

  changesSince(older: this, before: Evidence, after: Evidence, limit: number): Differences {
    const used = new Set([...older.declarationsUsed(before), ...this.declarationsUsed(after)])
    const facts = [...older.factsUnlike(this, before), ...this.factsUnlike(older, after)]
    const declarations = { removed: older.declarations(), added: this.declarations() }
    const hasFiles = this.sources.length > 1 || older.sources.length > 1
    const lines = changedLines(older.sources, this.sources).map((line) => {
      const within = declarations[line.op].find(
        ({ span }) => span?.source === line.source && span.start < line.end && line.start < span.end,
      )?.title
      const isUsed = line.code !== '' && (within ? used.has(within) : facts.some((fact) => states(line, fact)))
      return { ...line, within, isUsed }
    })
    const changes = new ChangeList(limit)
    for (const [at, { op, text, code, source, number, within, isUsed, hunk }] of lines.entries()) {
      const place = `${hasFiles ? `${source.name}, ` : ''}line ${number}${within ? `, ${within}` : ''}`
      // An edited line is one removed and one added, and is shown whole.
      const isPartner = (other?: (typeof lines)[number]) =>
        other?.isUsed && other.hunk === hunk && other.op !== op && other.within === within
      const isEdited = code !== '' && isPartner(lines[op === 'added' ? at - 1 : at + 1])
      changes.note(op, isUsed || isEdited === true, () => ({ text, place }))
    }
    return changes.result()
  }

  private declarations(): { title: string; span?: Span }[] {
    const { commands, definitions, constraints, invariants = [], leaks } = this.model
    return Object.entries({
      command: commands,
      define: definitions,
      constraint: constraints,
      invariant: invariants,
      leak: leaks,
    }).flatMap(([keyword, all]) => all.map(({ name, span }) => ({ title: `${keyword} ${name}`, span })))
  }

  private declarationsUsed({ findings }: Evidence): string[] {
    const { model } = this
    return findings
      .flatMap(({ witness, question }) => {
        if (!witness) return []
        const commands = [...new Set(witness.map(({ command }) => command))].flatMap((name) => commandsRun(model, name))
        const formulas = [
          ...commands.flatMap(({ pre, stages }) => [
            ...pre,
            ...stages.flatMap((stage) => (stage.kind === 'post' ? stage.effects.flatMap(conditionsOf) : [])),
          ]),
          ...[...model.constraints, ...model.leaks.filter(({ name }) => name === question.leak)].map(
            (each) => each.formula,
          ),
        ]
        return [
          ...commands.map(({ name }) => `command ${name}`),
          ...definitionsCalled(formulas).map((name) => `define ${name}`),
          `leak ${question.leak}`,
        ]
      })
      .concat(model.constraints.map(({ name }) => `constraint ${name}`).filter(() => findings.length > 0))
  }

  /** The start facts that this side's witnesses ask for, and on which the other side differs. */
  private factsUnlike(other: this, { findings }: Evidence): Fact[] {
    const theirs = new Map(allTables(other.model).map((table) => [tableName(table), other.model.start.get(table)]))
    return findings
      .filter(({ witness }) => witness)
      .flatMap((finding) => factsAskedFor(this.pose(finding.question), finding))
      .filter(({ table, row }) => !this.model.start.get(table)?.has(row) !== !theirs.get(tableName(table))?.has(row))
  }
}

/** The command, and those that it calls. */
function commandsRun(model: Model, name: string): Command[] {
  const run = new Set(model.commands.filter((command) => command.name === name))
  for (const { stages } of run) for (const stage of stages) if (stage.kind === 'do') run.add(stage.command)
  return [...run]
}

function conditionsOf(effect: Effect): Formula[] {
  return effect.kind === 'for' ? [effect.where, ...effect.effects.flatMap(conditionsOf)] : []
}

function definitionsCalled(formulas: readonly Formula[]): string[] {
  const all = new Set(formulas)
  for (const each of all)
    for (const part of each.kind === 'call' ? [each.definition.body] : subformulas(each)) all.add(part)
  return [...all].flatMap((formula) => (formula.kind === 'call' ? formula.definition.name : []))
}

function commandBreadth(model: Model, name: string): Pick<Switch, 'cost' | 'breadth'> {
  const left = new Set(withoutCommands(model, [name]).commands)
  const callers = model.commands.filter((each) => !left.has(each) && each.name !== name).map((each) => each.name)
  const also = callers.length > 0 ? `, and so do the commands that call it: ${callers.join(', ')}` : ''
  return {
    cost: COSTS.command * (1 + callers.length),
    breadth: `Every use of ${name} goes, harmless ones too${also}. A stricter precondition may be enough.`,
  }
}

/** Whether a line of the start state can be the one that gives this fact, or gives its place another value. */
function states({ code: text }: ChangedLine, { table, row }: Fact): boolean {
  const words = new Set(text.match(/"(?:[^"\\]|\\.)*"|[^\s(){},=.]+/g))
  const isMap = table.component.shape === 'function' || table.component.shape === 'setMap'
  const names = isMap ? [table.component.name, ...row.slice(0, -1)] : row
  const isOtherComponent = /^\S+.*=/.test(text) && !words.has(printName(table.component.name))
  return !isOtherComponent && names.every((name) => words.has(printName(name)))
}
