// This folder knows the controllers that act for their users. It finds them in the input and fills in the facts that
// their steps read. The steps themselves are in `resources/kubernetes/controllers/`.

import type { Source } from '../../../../shared/language/span'
import type { Field } from '../manifests/field'
import type { Sentence } from '../questions/sentence'
import { joinResource } from '../rbac/rules'
import type { Description } from './description'
import type { ControllerObjects } from './objects'
import type { Site } from './site'

/** How to read the objects of some resources. Keep small values only: a listing may be hundreds of megabytes. */
export interface Kinds<Spec> {
  readonly resources: readonly string[]
  /** Gives nothing for an object that has no bearing. */
  read(object: Field, into: ControllerObjects): Spec | undefined
  /** Whether such an object stands for no grant and no workload beyond what is read here. */
  readonly isWhole?: boolean
}

export interface Controller {
  readonly title: string
  readonly steps: Source
  /** The API groups in which a later version may have its observers act on more. */
  readonly ownGroups?: RegExp
  /** The names of the accounts of its other components. */
  readonly components?: RegExp
  readonly kinds: readonly Kinds<unknown>[]
  /** The resources whose writing its steps or gaps follow. */
  readonly followed: readonly string[]
  /** Why writing each of its other resources gives nothing. `*.GROUP` is all of a group. */
  readonly harmless: Readonly<Record<string, string>>
  /** The groups in which it acts on no resource but those. */
  readonly wholeGroups?: readonly string[]
  /** By command. */
  readonly sentences: Readonly<Record<string, Sentence>>
  /** Leaves the description empty where the input does not show the controller. */
  describe(site: Site, description: Description): void
}

export function inGroup(group: string, ...plurals: string[]): string[] {
  return plurals.map((plural) => joinResource(group, plural))
}

export function because(reason: string, resources: readonly string[]): Record<string, string> {
  return Object.fromEntries(resources.map((resource) => [resource, reason]))
}

/** The resource of a kind, as API machinery guesses it. */
export function pluralOf(kind: string): string {
  const word = kind.toLowerCase()
  if (/(endpoints|constraints)$/.test(word)) return word
  return /(s|x|ch|sh)$/.test(word) ? `${word}es` : `${word.replace(/(?<=[^aeiou])y$/, 'ie')}s`
}
