import { z } from 'zod'
import type { Outline } from '../../tailoring/outline'
import type { TailoredInterface } from '../../tailoring/tailoring'
import { takes } from '../channel'
import type { DependencyGraph } from '../result'
import { id, question } from '../schemas'

export const tailoringChannels = {
  /** For an imported policy. The renderer outlines a model's text itself, as it is typed. */
  'tailoring.outline': takes(z.object({ revisionId: id })).gives<Outline>(),
  'tailoring.interfaces': takes(z.object({ revisionId: id, question })).gives<TailoredInterface[]>(),
  'tailoring.graph': takes(z.object({ revisionId: id, question })).gives<DependencyGraph>(),
}
