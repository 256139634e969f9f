import { z } from 'zod'
import { takes } from '../channel'
import { uploads } from '../schemas'

export const fileChannels = {
  /** The text of files, in whatever encoding they are, one after the other. */
  'files.text': takes(z.object({ files: uploads })).gives<string>(),
  /** Gives the id under which a large file is then sent. */
  'files.begin': takes(z.object({ name: z.string().min(1).max(1024), size: z.int().positive() })).gives<string>(),
  'files.send': takes(z.object({ id: z.string(), base64: z.string() })).gives<null>(),
}
