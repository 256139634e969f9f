import { z } from 'zod'
import { takes } from '../channel'
import type { Project } from '../records'
import { nothing } from '../schemas'
import { TEMPLATE_VARIANTS, type Template } from '../templates'

export const templateChannels = {
  'templates.list': takes(nothing).gives<Template[]>(),
  /** Always makes a new project, since a template is there to be edited. */
  'templates.open': takes(z.object({ templateId: z.string(), variant: z.enum(TEMPLATE_VARIANTS) })).gives<Project>(),
}
