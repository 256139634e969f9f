/** The type of a context, which may be a bare type. */
export function typeIn(label: string): string {
  return label.split(':')[2] ?? label
}
