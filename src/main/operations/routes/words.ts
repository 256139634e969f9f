import { plural } from '../../../shared/reports/words'

export function lengths(shortest: number, slack: number): string {
  return slack === 0 ? `of ${plural(shortest, 'step')}` : `of up to ${plural(shortest + slack, 'step')}`
}

export function allRoutes(count: number, shortest: number, slack: number): string {
  const all =
    count === 1 ? 'This is the only route' : `These are ${count === 2 ? 'the only' : 'all'} ${plural(count, 'route')}`
  return `${all} ${lengths(shortest, slack)}${slack > 0 && count > 1 ? `; the shortest has ${shortest}` : ''}.`
}

export function someRoutes(count: number, shortest: number, slack: number, why: string): string {
  return `${plural(count, 'route')} ${lengths(shortest, slack)}. There may be more: ${why}.`
}

export const ONLY_THE_WITNESS = 'Only the witness is drawn.'
export const NO_STEP = 'No step is needed: the start has it already.'
