/** What the input says of controllers and of their settings. */
export interface ControllerObjects {
  /** The resources that the input's CustomResourceDefinitions declare, as `PLURAL.GROUP`. */
  readonly customResources: Set<string>
}

export function noControllerObjects(): ControllerObjects {
  return { customResources: new Set() }
}
