import { TAKES } from '../../../../shared/reports/steps'
import { distinct } from '../../collections'
import { nameOf } from '../binary/policy-db'
import type { Kernel } from '../kernel/kernel'
import { fileName, typeName } from '../kernel/step-words'
import { isBuiltIn } from '../questions/scenario'
import { counted, listed } from '../rules/wording'
import type { ControlStep } from './steps'

/** What the steps take, to open a sentence with: "given a flaw in …", "once … runs …" or "by the policy alone". */
export function premise(kernel: Kernel, steps: readonly ControlStep[]): string {
  const flawed = steps.filter(({ command, code }) => code === 'flaw' && command !== 'plant' && command !== 'await')
  const files = distinct(flawed.flatMap(({ file }) => (file ? fileName(kernel, file) : [])))
  const noun = flawed.every(({ command }) => command === 'load_module') ? 'module' : 'program'
  const parts = [
    ...(files.length === 1 ? [`given a flaw in the ${noun} labelled ${files[0]}`] : []),
    ...(files.length > 1 ? [`given flaws in the ${noun}s labelled ${listed(files)}`] : []),
    ...steps.flatMap(({ command, takes, code, victim, file, to }) => {
      if (!isBuiltIn(command))
        return takes === 'nothing' ? `by the added step ${command}` : `given ${TAKES[takes]} for ${command}`
      if (command === 'plant' && code === 'flaw' && file)
        return `given a leaked descriptor of a file labelled ${fileName(kernel, file)}`
      if (victim && file)
        return `once ${typeName(kernel, victim)} ${code === 'flaw' ? 'is tricked into running' : 'runs'} the file labelled ${fileName(kernel, file)}`
      return command === 'ptrace' && to ? `while ${typeName(kernel, to)} is running` : []
    }),
  ]
  return parts.length > 0 ? listed(distinct(parts), 'and', 4) : 'by the policy alone'
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1)
}

/** The start, then what each step gives: a type, a planted file or a switch. */
export function routeOf({ db }: Kernel, steps: readonly ControlStep[]): string[] {
  const name = ({ type }: { type: number }): string => nameOf(db.types, type)
  const stops = steps.map(({ command, plants, to }) => {
    if (plants && !to) return `plant ${name(plants)}`
    return to ? (command === 'ptrace' ? `ptrace ${name(to)}` : name(to)) : command
  })
  const start = steps[0]?.from
  return start ? [name(start), ...stops] : stops
}

export function limitWords(most: number | undefined): string {
  if (most === undefined) return 'whatever programs have flaws'
  return most === 0 ? 'without an exploit' : `with at most ${counted(most, 'exploit')}`
}
