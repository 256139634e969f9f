import type { Failure } from '../../shared/api/bridge'
import { InputError } from '../../shared/api/input-error'

/** An error as plain data, fit to cross to another thread or process. */
export function toFailure(error: unknown): Failure {
  return {
    kind: error instanceof InputError ? 'input' : 'internal',
    message: error instanceof Error ? error.message : String(error),
  }
}

export function fromFailure({ kind, message }: Failure): Error {
  return kind === 'input' ? new InputError(message) : new Error(message)
}
