import { isAbsolute, resolve } from 'node:path'
import type { Sample } from '../../shared/api/records'
import { FILE_FAMILIES } from '../families'
import type { SampleFile } from '../families/family'
import { locations } from './locations'

/** The bundled samples, and then the policies of this machine. */
export function listSamples(): (Sample & SampleFile)[] {
  return FILE_FAMILIES.flatMap(({ kind, samples }) =>
    (samples?.() ?? []).map((sample) => ({
      ...sample,
      kind,
      installed: isAbsolute(sample.path),
      path: resolve(locations.resources, 'samples', sample.path),
    })),
  ).sort((a, b) => Number(a.installed) - Number(b.installed))
}
