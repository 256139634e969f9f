import { type Reader, sourcesOf } from '../family'
import { FillableModel } from './fill'
import { openAcm } from './open'

export const reader: Reader = {
  open: (parts) => openAcm(sourcesOf(parts)),
  fillable: (parts) => new FillableModel(sourcesOf(parts)),
  absorb(parts, fill) {
    const model = new FillableModel(sourcesOf(parts), true)
    fill(model)
    return model.sources.map(({ name, text }) => ({ name, bytes: Buffer.from(text) }))
  },
}
