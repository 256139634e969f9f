import { printName } from '../../language/print-formula'
import type { DefinitionVariable, Pattern, Refinement } from '../tailoring'
import { code, inWords } from '../words'

export function placeOf({ component, field }: Pick<Pattern, 'component' | 'field'>): string {
  return field === undefined ? component : `${component}.${field}`
}

/** `(t)-safety`, and as it is refined `(e,t)-safety` or `(t)-simple-safety`. */
export function nameOf(pattern: Pattern, { values = [], simple = pattern.simple }: Refinement = {}): string {
  const { variables, target, change, qualified } = pattern
  const fixed = variables.filter((_, at) => at !== target && values[at] !== undefined)
  const letters = [...fixed, variables[target] as DefinitionVariable].map(({ name }) => name)
  const kind = change === 'loss' ? '-loss' : simple ? '-simple' : ''
  return `(${letters.join(',')})${kind}-safety${qualified ? ` of ${placeOf(pattern)}` : ''}`
}

/** The definition as a question to which "yes" means unsafe. */
export function questionOf(pattern: Pattern, { values = [], simple = pattern.simple }: Refinement = {}): string {
  const { variables, target, change, shape } = pattern
  const place = code(placeOf(pattern))
  const given = (at: number): string | undefined => values[at] && code(printName(values[at]))
  const { set } = variables[target] as DefinitionVariable
  if (shape === 'set') {
    if (change === 'loss') return `Can ${given(target) ?? `a member of ${code(set)}`} ever leave ${place}?`
    return given(target) ? `Can ${given(target)} ever join ${place}?` : `Can ${place} ever gain a new member?`
  }
  const holders = variables.flatMap((variable, at) => {
    if (at === target) return []
    const which = variable.canBeNew && change === 'gain' ? (simple ? 'an existing or new' : 'an existing') : 'some'
    return given(at) ?? `${which} member of ${code(variable.set)}`
  })
  const who = inWords(holders, holders.length)
  if (shape === 'function') {
    return `Can ${place}${who && ` of ${who}`} ever change to ${given(target) ?? `another member of ${code(set)}`}?`
  }
  const what = given(target) ?? `a member of ${code(set)}`
  if (holders.length === 1) return `Can ${who} ever ${change === 'gain' ? 'gain' : 'lose'} ${what} in ${place}?`
  return `Can ${what} ever be ${change === 'gain' ? 'added to' : 'removed from'} ${place}${who && ` for ${who}`}?`
}
