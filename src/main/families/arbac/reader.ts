import type { Source } from '../../../shared/language/span'
import { type Reader, sourcesOf } from '../family'
import { FillableArbac } from './fill'
import { openArbac } from './open'

export const reader: Reader = {
  open: (parts) => openArbac(sourcesOf(parts)[0] as Source),
  fillable: (parts) => new FillableArbac(sourcesOf(parts)[0] as Source),
}
