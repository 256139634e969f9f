import { printName } from '../language/print-formula'
import { membersOf, type Outline, type TableOutline } from './outline'
import { letterOf } from './words'

export interface ClauseExamples {
  /** The head of a new command, with a parameter for each entity set. */
  header: string
  /** With `#{1:…}` around each place to fill in. */
  clauses: { pre: string[]; post: string[] }
  /** Whole `by` and `takes` clauses. */
  performing: string[]
}

const NAME = String.raw`(?:"(?:[^"]|"")*"|[\p{L}\p{N}_]+)`
const BINDER = new RegExp(String.raw`(${NAME})\s*:\s*(${NAME})`, 'gu')

/** The parameters in the head of a command that may be half typed, each with its set, as they are written. */
function parametersIn(command: string): { name: string; set: string }[] {
  const [head = ''] = command.replace(/^\s*\/\/.*$/gm, '').split('{')
  return Array.from(head.matchAll(BINDER), ([, name = '', set = '']) => ({ name, set }))
}

/** A condition and an effect for each component, in this model's own names and with the parameters of `command`. */
export function clauseExamples(outline: Outline, command?: string): ClauseExamples {
  const { tables, tailoring } = outline
  const parameters = new Map<string, string>()
  for (const { name, shape, category } of tailoring.components) {
    const letter = letterOf(name)
    const isTaken = [...parameters.values()].includes(letter)
    if (shape === 'set' && category === 'ES') parameters.set(name, isTaken ? `${letter}${parameters.size + 1}` : letter)
  }
  const binders = [...parameters].map(([set, name]) => `${name}: ${printName(set)}`)
  const header = `command name(${binders.join(', ')})`
  const declared = parametersIn(command ?? header)
  const placeAmong =
    (candidates: typeof declared) =>
    (set: string, position: number, sets: readonly string[]): string => {
      const fitting = candidates.filter((parameter) => parameter.set === printName(set))
      const earlier = sets.slice(0, position).filter((other) => other === set).length
      const example = (fitting[earlier] ?? fitting[0])?.name ?? printName(membersOf(outline, set)[0] ?? letterOf(set))
      return `#{${position + 1}:${example.replace(/[{}]/g, '')}}`
    }
  const isStatic = ({ component }: TableOutline): boolean =>
    tailoring.components.some(({ name, declared }) => name === component && declared.dynamics === 'static')
  const clauses: ClauseExamples['clauses'] = { pre: [], post: [] }
  for (const table of tables) {
    const { component, field, shape, columns, within } = table
    if (shape === 'set' && within === undefined) continue
    const partsAmong = (candidates: typeof declared): { member?: string; holder: string } => {
      const places = (within === undefined ? columns : [within]).map(placeAmong(candidates))
      const applied = `${printName(component)}(${places.slice(0, -1).join(', ')})${field === undefined ? '' : `.${printName(field)}`}`
      const isMap = shape === 'function' || shape === 'setMap'
      const member = isMap || places.length === 1 ? places.at(-1) : `(${places.join(', ')})`
      return { member, holder: isMap ? applied : printName(component) }
    }
    const asked = partsAmong(declared)
    clauses.pre.push(shape === 'function' ? `${asked.holder} = ${asked.member}` : `${asked.member} in ${asked.holder}`)
    if (isStatic(table)) continue
    // Commands mostly name who acts before whom it is done to.
    const { member, holder } = partsAmong(declared.toReversed())
    clauses.post.push(
      ...(shape === 'function'
        ? [`${holder} := ${member}`]
        : [`add ${member} to ${holder}`, `remove ${member} from ${holder}`]),
    )
  }
  const performers = declared.slice(0, 1).map(({ name }) => `by   #{1:${name.replace(/[{}]/g, '')}}`)
  return { header, clauses, performing: [...performers, 'takes victim', 'takes exploit'] }
}
