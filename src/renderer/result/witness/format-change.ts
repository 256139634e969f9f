import type { Change } from '../../../shared/api/result'

/** A change in the words of the model language. */
export function formatChange({ op, component, args, value, field, was }: Change): string {
  const row = args.length === 1 ? args[0] : `(${args.join(', ')})`
  const cell = `${component}(${args.join(', ')})${field ? `.${field}` : ''}`
  if (op === 'create') return `new ${row} in ${component}`
  if (op === 'destroy') return `destroy ${row}`
  if (op === 'set') return `${cell} := ${value}${was === undefined ? '' : ` (was ${was})`}`
  const preposition = op === 'add' ? 'to' : 'from'
  return value === undefined ? `${op} ${row} ${preposition} ${component}` : `${op} ${value} ${preposition} ${cell}`
}
