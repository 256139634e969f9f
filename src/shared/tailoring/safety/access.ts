// The plainest question: can this subject ever get that access? Unlike a safety definition, it does not compare with the start.

import { declare, NO_NAMES, printFormula, printName } from '../../language/print-formula'
import { allTables } from '../../model/lookup'
import type { Formula, NamedFormula, Term, Variable } from '../../model/model'
import type { Categories } from '../classify/categories'
import type { Access, Refinement } from '../tailoring'
import { type Inlined, isMembership } from '../usage/inline'
import { readsOf } from '../usage/reads'
import { substitute } from '../usage/substitute'
import type { Usage } from '../usage/usage'
import { code, inWords, letterOf, withoutBackticks } from '../words'
import { dynamicReads } from './acf'
import { freeName, printLeak } from './leak'

const MOST_COMMANDS = 50

/** Stands round a variable's position in printed text. No name has a line break. */
const GAP = '\n'

/** An access in the model's own terms. */
export interface AccessCondition extends Pick<Access, 'name' | 'kind'> {
  readonly variables: readonly Variable[]
  readonly body: Formula
}

/** First the commands that only ask for access, then the rights that can be held, then the commands that also change something. */
export function findAccesses(deciding: readonly Inlined[], usage: Usage, categories: Categories): AccessCondition[] {
  const offered = deciding.filter(({ command }) => !command.internal && !command.parameters.some(({ isNew }) => isNew))
  const onlyAsks = ({ writes, destroyed }: Inlined): boolean => writes.length + destroyed.length === 0
  const ofCommands = (commands: readonly Inlined[]): AccessCondition[] =>
    commands.slice(0, MOST_COMMANDS).filter(isJudgedAtOnce).map(ofCommand)
  const held = allTables(usage.model).flatMap((table): AccessCondition[] => {
    const { component, columns } = table
    const isRight = ['AR', 'LA'].includes(categories.of(component) ?? '') && component.shape !== 'function'
    if (!isRight || !component.dynamic || columns.length < 2) return []
    const letters = columns.map(({ name }) => letterOf(name))
    const variables = columns.map((set, at): Variable => {
      const letter = letters[at] as string
      return { name: letters.indexOf(letter) === letters.lastIndexOf(letter) ? letter : `${letter}${at + 1}`, set }
    })
    const args = variables.map((variable): Term => ({ kind: 'variable', variable }))
    return [{ name: component.name, kind: 'fact', variables, body: { kind: 'member', table, args, negated: false } }]
  })
  return [...ofCommands(offered.filter(onlyAsks)), ...held, ...ofCommands(offered.filter((each) => !onlyAsks(each)))]
}

/** Whether the clauses of the commands that it calls mean the same before its effects as between them. */
function isJudgedAtOnce({ clauses, ownClauses, writes, destroyed }: Inlined): boolean {
  const later = clauses.slice(ownClauses).flatMap(readsOf)
  return later.every(
    ({ table }) =>
      !table.component.dynamic || (destroyed.length === 0 && !writes.some((write) => write.table === table)),
  )
}

function ofCommand({ command, clauses, ownClauses }: Inlined): AccessCondition {
  // A name that is put for a parameter may have left its set by then.
  const parts = clauses.filter(
    (clause, at) => at >= ownClauses || !isMembership(clause) || dynamicReads(clause).length > 0,
  )
  const body: Formula = parts.length === 1 ? (parts[0] as Formula) : { kind: 'and', parts }
  return { name: command.name, kind: 'command', variables: command.parameters, body }
}

export function describeAccess({ name, kind, variables, body }: AccessCondition): Access {
  const { texts, taken } = declare(variables, NO_NAMES)
  const gaps = new Map(variables.map((variable, at) => [variable, `${GAP}${at}${GAP}`]))
  return {
    name,
    kind,
    variables: variables.map((variable) => ({ name: texts.get(variable) as string, set: variable.set.name })),
    template: printFormula(body, { texts: gaps, taken })
      .split(GAP)
      .map((part, at) => (at % 2 === 0 ? part : Number(part))),
  }
}

export function accessQuestion({ name, kind, variables }: Access, { values = [] }: Refinement = {}): string {
  const [who, ...others] = variables.map(({ set }, at) => {
    const value = values[at]
    return value === undefined ? `some member of ${code(set)}` : code(printName(value))
  })
  if (kind === 'fact') {
    const where = others.length > 1 ? ` for ${inWords(others.slice(0, -1), others.length)}` : ''
    return `Can ${who} ever have ${others.at(-1)} in ${code(name)}${where}?`
  }
  if (!who) return `Can the conditions of ${code(name)} ever hold?`
  return `Can ${who} ever meet the conditions of ${code(name)}${others.length > 0 ? ` with ${inWords(others, others.length)}` : ''}?`
}

export function accessFormulaText({ variables, template }: Access, { values = [] }: Refinement = {}): string {
  const binders = variables
    .filter((_, at) => values[at] === undefined)
    .map(({ name, set }) => `${name}: ${printName(set)}`)
  const declarations = [...binders, ...template].join(' ')
  const body = template.map((part) => {
    if (typeof part === 'string') return part
    const value = values[part]
    if (value === undefined) return variables[part]?.name
    const text = printName(value)
    // A variable of the same name would hide the member.
    return text === value && new RegExp(`(^|[ (])${value}: `).test(declarations) ? `"${value}"` : text
  })
  const whole = body.join('')
  return binders.length > 0 ? `exists ${binders.join(', ')} | ${whole}` : whole
}

export function accessLeakName(
  { name }: Pick<Access, 'name'>,
  { values = [] }: Refinement,
  taken: readonly string[],
): string {
  const [who = 'someone', ...others] = values
  return freeName([who, 'gets', name, ...others.filter((value) => value !== undefined)], taken)
}

export function accessLeakText(access: Access, refinement: Refinement, name: string): string {
  return printLeak(name, withoutBackticks(accessQuestion(access, refinement)), accessFormulaText(access, refinement))
}

/** The same leak for a model that has no text to write it into. */
export function accessLeakOf(
  { variables, body }: AccessCondition,
  { values = [] }: Refinement,
  name: string,
): NamedFormula {
  const fixed = variables.flatMap((variable, at) => {
    const value = values[at]
    return value === undefined ? [] : [[variable, { kind: 'element', name: value }] as const]
  })
  const open = variables.filter((_, at) => values[at] === undefined)
  const inner = substitute(body, new Map(fixed))
  return { name, formula: open.length > 0 ? { kind: 'exists', variables: open, body: inner } : inner }
}
