export const TEMPLATE_VARIANTS = ['flawed', 'mended'] as const
export type TemplateVariant = (typeof TEMPLATE_VARIANTS)[number]

export interface Template {
  id: string
  name: string
  description: string
  /** What goes wrong in the flawed variant. */
  flaw: string
}
