import { InputError } from './input-error'
import { MAX_IMPORT_MB, MAX_LISTING_MB } from './limits'

const SMALLER_LISTING =
  'To make a smaller one, print it as YAML, without --show-managed-fields, and leave out ConfigMaps, or the pods and replica sets that a listed workload stands for.'

/** For what is refused by its size alone, whatever it holds. `subject` ends with its verb. */
export function tooLargeToRead(subject: string): InputError {
  return new InputError(
    `${subject} larger than the limit of ${MAX_LISTING_MB} MB for a listing of a cluster, and ${MAX_IMPORT_MB} MB for other files. ${SMALLER_LISTING}`,
  )
}

/** For what is left of a listing when the parts that are not needed have been dropped. */
export function tooMuchKept(subject: string): InputError {
  return new InputError(
    `${subject} larger than the limit of ${MAX_IMPORT_MB} MB even without the parts of a listing that are not needed. ${SMALLER_LISTING}`,
  )
}
