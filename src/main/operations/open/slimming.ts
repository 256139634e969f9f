import { FILE_FAMILIES } from '../../families'
import type { SlimmerFor } from '../../input/file'

/** That of the first family that knows the file. */
export const slimmerFor: SlimmerFor = (start, isLarge) =>
  FILE_FAMILIES.flatMap((family) => family.slimmerFor?.(start, isLarge) ?? [])[0]
