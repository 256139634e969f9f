import { onOff } from '../../../../shared/api/on-off'
/** "a", "a and b", "a, b and c", or the first few and how many more. */
export function listed(names: readonly string[], conjunction: 'and' | 'or' = 'and', most = 6): string {
  const shown = names.length > most ? [...names.slice(0, most - 1), `${names.length - most + 1} more`] : names
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.at(-1)}` : (shown[0] ?? 'none')
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`
}

/** As the command line takes them: `name=on`. */
export function settings(values: Iterable<readonly [string, boolean]>): string {
  return listed(
    [...values].map(([name, on]) => `${name}=${onOff(on)}`),
    'and',
    Infinity,
  )
}

/** The name of the one range of a policy without MLS. */
export const NO_RANGE = 'none'
