import { type Crossing, EVERY_TENANT, type TenantMatrix } from '../api/tenants'
import { groupBy } from '../group-by'
import { formatCount, plural } from './words'

/** Up to this many columns fit a grid. With more, most cells are empty, and each row lists its crossings. */
export const MOST_IN_GRID = 24

/** An incomplete matrix never reads as the whole. */
export function matrixSentence(noun: string, { from, crossings, unknown }: TenantMatrix): string {
  const count = new Set(crossings.map((each) => each.from)).size
  if (count === 0 && unknown) return `It is not known whether any ${noun} can get into another.`
  if (from.length === 0) return `There is no ordinary ${noun} to start from.`
  if (from.length === 1) return `${from[0]} ${count === 0 ? 'cannot' : 'can'} get into another ${noun}.`
  if (count === 0) return `None of the ${plural(from.length, noun)} can get into another.`
  return `${unknown ? 'At least ' : ''}${formatCount(count)} of ${plural(from.length, noun)} can get into another.`
}

/** Gives a cell's crossing, if it has one. */
export function cellsOf({ crossings }: TenantMatrix): (from: string, to: string) => Crossing | undefined {
  const rows = groupBy(crossings, ({ from }) => from)
  return (from, to) => (from === to ? undefined : rows.get(from)?.find((each) => [to, EVERY_TENANT].includes(each.to)))
}

/** A line for each crossing, so that a spreadsheet can filter them. */
export function crossingRows({ crossings, undecided }: TenantMatrix): (string | number)[][] {
  return [
    ['from', 'to', 'steps', 'victims', 'source'],
    ...crossings.map(({ from, to, steps, victims = 0, source }) => [from, to, steps, victims, source]),
    ...undecided.map((from) => [from, '', 'undecided', '', '']),
  ]
}
