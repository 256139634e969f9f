import type { Command } from 'commander'
import { InputError } from '../../../shared/api/input-error'
import { orElse } from './question-flags'

/**
 * Commander lets a flag's last value override the others, which would answer another question than the one typed.
 * So a second value is refused wherever the flag's parser has dropped the first.
 */
export function refuseRepeatedFlags(program: Command): void {
  for (const command of program.commands) {
    for (const option of command.options.filter(({ required, optional }) => required || optional)) {
      let isGiven = false
      command.on(`option:${option.name()}`, () => {
        const value: unknown = command.getOptionValue(option.attributeName())
        const gathers = typeof value === 'object' || option.parseArg === orElse
        if (isGiven && !gathers) throw new InputError(`error: ${option.long} takes one value, but is given twice.`)
        isGiven = true
      })
    }
  }
}
