import * as z from 'zod/mini'
import { LAYOUTS, SEPARATORS, type Separator, type TableSettings } from './tables'

export const tableSettings = z.partial(
  z.strictObject({
    into: z.string(),
    layout: z.enum(LAYOUTS),
    header: z.int().check(z.nonnegative()),
    columns: z.array(z.string()),
    separator: z.enum(Object.keys(SEPARATORS) as Separator[]),
    encoding: z.string(),
    replace: z.boolean(),
    skipBadRows: z.boolean(),
  } satisfies Record<keyof TableSettings, unknown>),
)
