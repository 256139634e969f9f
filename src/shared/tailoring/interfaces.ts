import { NO_NAMES, printBinders, printFormula, printName } from '../language/print-formula'
import { allTables, tableName } from '../model/lookup'
import type { Command, Model, NamedFormula, Parameter, Table } from '../model/model'
import { peel } from '../model/walk'
import { signatureOf } from './safety/acf'
import type { TailoredInterface } from './tailoring'
import { type Inlined, needsOf } from './usage/inline'
import { type Read, readsOf } from './usage/reads'
import { conjuncts } from './usage/substitute'
import { startRows, Usage } from './usage/usage'
import { inWords } from './words'

const MOST_COMMANDS = 8
const MOST_FACTS = 3

/** Phase 3: what each of fDepSearch's five interfaces comes to for this model and this leak. */
export function describeInterfaces(model: Model, leak: NamedFormula): TailoredInterface[] {
  const suppliers = new Suppliers(new Usage(model))
  const goal = readsOf(leak.formula)
  const slice = suppliers.sliceFor(goal)
  const shown = slice.slice(0, MOST_COMMANDS)
  const rest = slice.length - shown.length
  const andMore = rest > 0 ? [`// and likewise for ${rest.toLocaleString('en')} more`] : []
  const { variables, body } = peel('exists', leak.formula)
  const binders = printBinders(variables, NO_NAMES)[0]
  return [
    {
      name: 'isLeaked',
      purpose: 'Is this state a leak? It is asked after every step.',
      lines: [printFormula(leak.formula)],
    },
    {
      name: 'createCDGSink',
      purpose: 'Where every path ends: a make-believe command that can run just when the leak has happened.',
      lines: [`command sink(${binders}) {`, ...conjuncts(body).map((part) => `  pre  ${printFormula(part)}`), '}'],
    },
    {
      name: 'createCDGSource',
      purpose: 'Where every path starts: a make-believe command that brings about the start state.',
      lines: ['command source() {', ...allTables(model).flatMap((table) => sourceEffects(model, table)), '}'],
    },
    {
      name: 'buildPredSet',
      purpose: 'What may have to come before a command? Those commands that change something it depends on.',
      lines: [
        ...suppliers.describe('sink', goal),
        ...shown.flatMap((inlined) => suppliers.describe(printName(inlined.command.name), needsOf(inlined))),
        ...andMore,
      ],
    },
    {
      name: 'assignParams',
      purpose:
        'Which arguments does each command on a path get? They are solved from its conditions, not tried in turn.',
      lines:
        slice.length > 0 ? [...shown.flatMap(describeParameters), ...andMore] : ['// no command bears on this leak'],
    },
  ]
}

function sourceEffects(model: Model, table: Table): string[] {
  const { component, field } = table
  const rows = (component.dynamic && startRows(model, table)) || []
  const name = printName(component.name)
  const lines = rows.slice(0, MOST_FACTS).map((row) => {
    const names = row.map(printName)
    const place = `${name}(${names.slice(0, -1).join(', ')})`
    if (component.shape === 'function')
      return `${place}${field === undefined ? '' : `.${printName(field)}`} := ${names.at(-1)}`
    if (component.shape === 'setMap') return `add ${names.at(-1)} to ${place}`
    return `add ${names.length > 1 ? `(${names.join(', ')})` : names[0]} to ${name}`
  })
  const rest = rows.length - lines.length
  return lines.map(
    (line, at) =>
      `  post ${line}${rest > 0 && at === lines.length - 1 ? `  // and ${rest.toLocaleString('en')} more` : ''}`,
  )
}

function describeParameters(inlined: Inlined): string[] {
  const wayOf = ({ isNew, set }: Parameter): string => {
    if (isNew) return 'a name never used before'
    return set.dynamic
      ? `solved among the current members of ${set.name}`
      : `solved among the fixed members of ${set.name}`
  }
  const { parameters } = inlined.command
  const ways = [...new Set(parameters.map(wayOf))]
  const names = (way: string): string[] =>
    parameters.filter((each) => wayOf(each) === way).map(({ name }) => printName(name))
  return [signatureOf(inlined), ...ways.map((way) => `  ${names(way).join(', ')}: ${way}`)]
}

/** Dependencies between whole commands. The engine's graph refines them by the labels involved. */
class Suppliers {
  private readonly inlined: ReadonlyMap<Command, Inlined>
  private readonly known = { present: new Map<Table, Command[]>(), absent: new Map<Table, Command[]>() }

  constructor(private readonly usage: Usage) {
    this.inlined = new Map(usage.commands.map((each) => [each.command, each]))
  }

  /** The commands that the reads depend on, directly or not, nearest first. */
  sliceFor(goal: readonly Read[]): Inlined[] {
    const slice = new Set<Inlined>()
    const followed = new Set<Command[]>()
    const follow = (reads: readonly Read[]): void => {
      for (const read of reads) {
        const commands = read.initial ? undefined : this.of(read)
        if (!commands || followed.has(commands)) continue
        followed.add(commands)
        for (const command of commands) slice.add(this.inlined.get(command) as Inlined)
      }
    }
    follow(goal)
    for (const inlined of slice) follow(needsOf(inlined))
    return [...slice]
  }

  describe(title: string, reads: readonly Read[]): string[] {
    const lines = reads
      .filter(({ table, initial }) => table.component.dynamic && !initial)
      .map((read) => {
        const commands = this.of(read)
        const names = [...commands.map(({ name }) => name), 'the start state']
        return `  ${read.wants === 'absent' ? 'absence from ' : ''}${tableName(read.table)} ← ${inWords(names, 4)}`
      })
    return [lines.length > 0 ? `${title} depends on` : `${title} depends on nothing that changes`, ...new Set(lines)]
  }

  private of({ table, wants }: Read): Command[] {
    const known = this.known[wants].get(table)
    if (known) return known
    const removes = wants === 'absent'
    // Any change to a function's value may matter, its going too.
    const isFunction = table.component.shape === 'function'
    const writers = this.usage
      .writersOf(table)
      .filter(({ write }) => isFunction || (write.kind === 'remove') === removes)
    const all = new Set([...writers.map(({ command }) => command), ...(removes ? this.usage.mightDropRows(table) : [])])
    const commands = [...all].filter(({ internal }) => !internal)
    this.known[wants].set(table, commands)
    return commands
  }
}
