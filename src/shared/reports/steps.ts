import type { Change, WitnessStep } from '../api/result'
import { actorIn } from '../families/together'

/** A change in the words of the model language. */
export function formatChange({ op, component, args, value, field, was }: Change): string {
  const row = args.length === 1 ? args[0] : `(${args.join(', ')})`
  const cell = `${component}(${args.join(', ')})${field ? `.${field}` : ''}`
  if (op === 'create') return `new ${row} in ${component}`
  if (op === 'destroy') return `destroy ${row}`
  if (op === 'unset') return `unset ${cell} (was ${was})`
  if (op === 'set') return `${cell} := ${value}${was === undefined ? '' : ` (was ${was})`}`
  const preposition = op === 'add' ? 'to' : 'from'
  return value === undefined ? `${op} ${row} ${preposition} ${component}` : `${op} ${value} ${preposition} ${cell}`
}

export function stepTitle({ summary, command, args }: WitnessStep): string {
  const values = Object.entries(args).map(([name, value]) => `${name}: ${value}`)
  return summary ?? `${command}(${values.join(', ')})`
}

/** The same for steps that do the same, whichever rules allow them. */
export function stepKey(step: WitnessStep): string {
  const { transition } = step
  return transition ? [transition.from, transition.via ?? '', transition.to].map(actorIn).join(' ') : stepTitle(step)
}

/** Witnesses on one line each. Those that would look alike also say where they differ. */
export function routesOf(witnesses: readonly (readonly WitnessStep[])[]): string[] {
  const plain = witnesses.map(routeOf)
  return witnesses.map((witness, at) => {
    const twins = witnesses.filter((_, other) => other !== at && plain[other] === plain[at])
    const telling = new Set(
      twins.map((twin) => witness.find((step, index) => !twin[index] || stepKey(step) !== stepKey(twin[index]))),
    )
    const details = [...telling].flatMap((step) =>
      step ? (step.transition?.via ? `via ${actorIn(step.transition.via)}` : stepTitle(step)) : [],
    )
    return details.length > 0 ? `${plain[at]} (${details.join('; ')})` : (plain[at] as string)
  })
}

function routeOf(witness: readonly WitnessStep[]): string {
  const start = witness[0]?.transition?.from
  const stops = witness.map(({ transition, command }) => (transition ? actorIn(transition.to) : command))
  const all = start === undefined ? stops : [actorIn(start), ...stops]
  return (all.length > 9 ? [...all.slice(0, 4), '…', ...all.slice(-4)] : all).join(' → ') || 'The start state'
}

export const TAKES = { nothing: 'nothing', victim: 'a victim', exploit: 'an exploit' } as const
