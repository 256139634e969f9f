import type { Service } from './service'

export const steppingService: Service<'stepping'> = {
  'stepping.state': (input, { policies }) => policies.query(input.revisionId, 'viewState', input),
  'stepping.offer': (input, { policies }) => policies.query(input.revisionId, 'offerSteps', input),
  'stepping.moves': (input, { policies }) => policies.query(input.revisionId, 'offerMoves', input),
}
