import { supersets } from '../../model/lookup'
import type { Command, Component, Effect, Formula, Parameter, Stage, Table, Term } from '../../model/model'
import type { Call, Clause, CommandSyntax, EffectSyntax } from '../parse/syntax'
import { isBlank } from './blanks'
import type { FormulaChecker } from './formulas'
import type { Scope, Symbols, Writable } from './symbols'
import type { TermChecker } from './terms'
import type { Writes } from './writes'

const ALWAYS: Formula = { kind: 'truth', value: true }

export class CommandChecker {
  private readonly incomplete = new Set<Command>()

  constructor(
    private readonly symbols: Symbols,
    private readonly terms: TermChecker,
    private readonly formulas: FormulaChecker,
    private readonly writes: Writes,
  ) {}

  /** Signatures first, since a command may call one that is declared after it. */
  checkAll(declarations: readonly CommandSyntax[]): void {
    const declared = declarations.map((syntax) => ({ syntax, ...this.declare(syntax) }))
    for (const { syntax, command, scope } of declared) {
      command.pre = syntax.clauses.flatMap((clause) =>
        clause.kind === 'pre' ? this.formulas.check(clause.formula, scope) : [],
      )
      command.stages = this.stages(syntax, scope)
      for (const clause of syntax.clauses) {
        if (clause.kind !== 'by' && clause.kind !== 'takes') continue
        if (syntax.internal) {
          const hint = 'put it in the command that calls this one'
          this.symbols.report(
            clause,
            `an internal command is no step of its own, so it has no \`${clause.kind}\``,
            hint,
          )
        } else if (clause.kind === 'by') this.performer(command, clause, scope)
        else this.cost(command, clause, scope)
      }
    }
  }

  private performer(command: Writable<Command>, clause: Clause & { kind: 'by' }, scope: Scope): void {
    const [part, extra] = this.terms.parts(clause.performer, scope) ?? []
    if (!part) return
    const { term } = part
    if (command.by || extra) this.symbols.report(clause, 'a command has one performer')
    else if (term.kind === 'variable' && (term.variable as Parameter).isNew) {
      this.symbols.report(clause, `\`${term.variable.name}\` does not exist before the step, so it cannot perform it`)
    } else command.by = term
  }

  private cost(command: Writable<Command>, clause: Clause & { kind: 'takes' }, scope: Scope): void {
    const earlier = command.takes ?? []
    if (earlier.some(({ when }) => when === ALWAYS)) {
      this.symbols.report(
        clause,
        'this never counts, since the `takes` before it has no condition',
        'put this one first',
      )
    }
    const when = clause.condition ? this.formulas.check(clause.condition, scope) : ALWAYS
    command.takes = [...earlier, { what: clause.what, when }]
  }

  private declare(syntax: CommandSyntax): { command: Writable<Command>; scope: Scope } {
    const { name, internal, source, start, end } = syntax
    const { variables, scope } = this.symbols.bind(syntax.parameters, [], { allowNew: true })
    const parameters = variables as Parameter[]
    const command = { name: name.text, internal, parameters, pre: [], stages: [], span: { source, start, end } }
    if (this.symbols.commands.has(name.text)) this.symbols.report(name, `\`${name.text}\` is declared twice`)
    else this.symbols.commands.set(name.text, command)
    if (parameters.length < syntax.parameters.length) this.incomplete.add(command)
    syntax.parameters.forEach((binder, position) => {
      const set = scope[position]?.variable?.set
      if (binder.isNew && set) this.writes.addTo(binder, set)
    })
    return { command, scope }
  }

  private stages(syntax: CommandSyntax, scope: Scope): Stage[] {
    const stages: Stage[] = []
    const handedOn = new Set<Parameter>()
    let run: Effect[] | undefined
    for (const clause of syntax.clauses) {
      if (clause.kind === 'do') {
        run = undefined
        stages.push(...this.call(clause.call, scope, handedOn))
      } else if (clause.kind === 'post') {
        if (!run) {
          run = []
          stages.push({ kind: 'post', effects: run })
        }
        run.push(...this.effect(clause.effect, scope))
      }
    }
    return stages
  }

  private call(call: Call, scope: Scope, handedOn: Set<Parameter>): Stage[] {
    const { commands } = this.symbols
    const command = commands.get(call.callee.text)
    if (!command)
      this.symbols.reportUnknown(call.callee, `there is no command named \`${call.callee.text}\``, () =>
        commands.keys(),
      )
    if (!command || this.incomplete.has(command)) return []
    const sets = command.parameters.map(({ set }) => set)
    const args = this.terms.arguments(call, sets, scope)
    if (!args) return []
    command.parameters.forEach((wanted, position) => {
      if (!wanted.isNew) return
      const arg = args[position] as Term
      const given = arg.kind === 'variable' ? (arg.variable as Parameter) : undefined
      const span = call.args[position] ?? call
      if (!given?.isNew) {
        this.symbols.report(
          span,
          `\`${command.name}\` creates its \`${wanted.name}\`, so this must be a \`new\` parameter`,
        )
      } else if (!supersets(wanted.set).includes(given.set)) {
        this.symbols.report(
          span,
          `\`${command.name}\` creates a member of \`${wanted.set.name}\`, not of \`${given.set.name}\``,
        )
      } else if (handedOn.has(given)) this.symbols.report(span, `\`${given.name}\` would be created twice`)
      else handedOn.add(given)
    })
    return [{ kind: 'do', command, args }]
  }

  private effect(syntax: EffectSyntax, scope: Scope): Effect[] {
    const { terms, writes } = this
    if (syntax.kind === 'for') {
      const { variables, scope: inner } = terms.bind(syntax.binders, scope)
      const where = syntax.where ? this.formulas.check(syntax.where, inner) : ALWAYS
      return [{ kind: 'for', variables, where, effects: syntax.effects.flatMap((each) => this.effect(each, inner)) }]
    }
    if (syntax.kind === 'if') {
      const where = this.formulas.check(syntax.condition, scope)
      const branch = (condition: Formula, effects: readonly EffectSyntax[]): Effect => ({
        kind: 'for',
        variables: [],
        where: condition,
        effects: effects.flatMap((each) => this.effect(each, scope)),
      })
      const otherwise = syntax.otherwise.length > 0 ? [branch({ kind: 'not', body: where }, syntax.otherwise)] : []
      return [branch(where, syntax.effects), ...otherwise]
    }
    if (syntax.kind === 'unset') {
      const { tables, args } = terms.application(syntax.target, scope) ?? {}
      if (!tables || !args) return []
      writes.write(syntax.target, (tables[0] as Table).component)
      return [{ kind: 'clear', tables, pattern: [...terms.blanks.pattern(args), undefined] }]
    }
    if (syntax.kind === 'destroy') {
      const [entity, extra] = terms.parts(syntax.entity, scope) ?? []
      if (extra) this.symbols.report(syntax.entity, '`destroy` takes one entity')
      if (entity && !isBlank(entity.term)) writes.destroy(syntax.entity, entity.term)
      return entity ? [{ kind: 'destroy', entity: entity.term }] : []
    }
    const { kind, target, value } = syntax
    if (kind === 'assign') {
      const application = terms.application(target, scope)
      const parts = terms.parts(value, scope)
      const map = application?.tables[0]?.component
      if (!application || !map) return []
      writes.write(target, map)
      const sets = application.tables.map(({ columns }) => columns.at(-1) as Component)
      const values = terms.fit(value, parts, sets, map.name)
      return values ? [{ kind, ...application, values }] : []
    }
    const container = terms.container(target, scope)
    return (value.kind === 'collection' ? value.items : [value]).flatMap((item): Effect[] => {
      const parts = terms.parts(item, scope)
      if (!container) return []
      const { table, keys } = container
      const member = terms.fit(item, parts, table.columns.slice(keys.length), table.component.name)
      if (!member) return []
      if (table.component.shape !== 'set') writes.write(target, table.component)
      else if (kind === 'add') writes.addTo(target, table.component, member[0])
      else writes.removeFrom(target, table.component)
      const args = [...keys, ...member]
      if (kind === 'add' || !args.some(isBlank)) return [{ kind, table, args }]
      return [{ kind: 'clear', tables: [table], pattern: terms.blanks.pattern(args) }]
    })
  }
}
