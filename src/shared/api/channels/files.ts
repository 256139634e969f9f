import { z } from 'zod'
import { takes } from '../channel'
import { uploads } from '../schemas'

export const fileChannels = {
  /** The text of files, in whatever encoding they are, one after the other. */
  'files.text': takes(z.object({ files: uploads })).gives<string>(),
}
