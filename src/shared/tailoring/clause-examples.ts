import { printName } from '../language/print-formula'
import { membersOf, type Outline, type TableOutline } from './outline'
import { letterOf } from './words'

export interface ClauseExamples {
  /** The head of a new command, with a parameter for each entity set. */
  header: string
  /** With `#{1:…}` around each place to fill in. */
  clauses: { pre: string[]; post: string[] }
}

/** A condition and an effect for each component, in this model's own names. */
export function clauseExamples(outline: Outline): ClauseExamples {
  const { tables, tailoring } = outline
  const parameters = new Map<string, string>()
  for (const { name, shape, category } of tailoring.components) {
    const letter = letterOf(name)
    const isTaken = [...parameters.values()].includes(letter)
    if (shape === 'set' && category === 'ES') parameters.set(name, isTaken ? `${letter}${parameters.size + 1}` : letter)
  }
  const placeFor = (set: string, position: number): string => {
    const example = parameters.get(set) ?? printName(membersOf(outline, set)[0] ?? letterOf(set))
    return `#{${position + 1}:${example.replace(/[{}]/g, '')}}`
  }
  const isStatic = ({ component }: TableOutline): boolean =>
    tailoring.components.some(({ name, declared }) => name === component && declared.dynamics === 'static')
  const clauses: ClauseExamples['clauses'] = { pre: [], post: [] }
  for (const table of tables) {
    const { component, field, shape, columns, within } = table
    if (shape === 'set' && within === undefined) continue
    const places = (within === undefined ? columns : [within]).map(placeFor)
    const applied = `${printName(component)}(${places.slice(0, -1).join(', ')})${field === undefined ? '' : `.${printName(field)}`}`
    const isMap = shape === 'function' || shape === 'setMap'
    const member = isMap || places.length === 1 ? places.at(-1) : `(${places.join(', ')})`
    const holder = isMap ? applied : printName(component)
    clauses.pre.push(shape === 'function' ? `${holder} = ${member}` : `${member} in ${holder}`)
    if (isStatic(table)) continue
    clauses.post.push(
      ...(shape === 'function'
        ? [`${holder} := ${member}`]
        : [`add ${member} to ${holder}`, `remove ${member} from ${holder}`]),
    )
  }
  const binders = [...parameters].map(([set, name]) => `${name}: ${printName(set)}`)
  return { header: `command name(${binders.join(', ')})`, clauses }
}
