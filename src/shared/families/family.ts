import type { ChannelKit } from '../api/channels/kit'
import type { FieldName, Fields } from '../api/fields'
import type { Question } from '../api/question'

/** Each family adds its kind here, by declaration merging, so that its own folder is the only one that spells it. */
// biome-ignore lint/suspicious/noEmptyInterface: filled by the families
export interface Kinds {}

/** Likewise for its channels. */
// biome-ignore lint/suspicious/noEmptyInterface: filled by the families
export interface FamilyChannels {}

/** As stored with each revision. */
export type PolicyKind = keyof Kinds

/** What the main process and the renderer both know of a family: its words, and the questions that it takes. */
export interface Family {
  readonly kind: PolicyKind
  readonly words: Words
  /** The common fields that its questions take. */
  readonly takes: readonly FieldName[]
  /** The fields that only it has. */
  readonly fields?: Fields
  /** Commands for the help text, by the command's name. */
  readonly examples: Readonly<Record<string, readonly string[]>>
  /** How its policies stand to the model language: written in it, convertible to it, or neither. */
  readonly source: 'language' | 'convertible' | 'foreign'
  readonly takesTables: boolean
  /** Whether `.acm` files may be given with one of its policies, to add steps to its model. */
  readonly takesSteps?: true
  /**
   * Tests for the paths by which its files are picked from a folder. `perhaps` claims the folder only where no family
   * `surely` does, and `beside` never does.
   */
  readonly fileNames: { readonly surely?: RegExp; readonly perhaps?: RegExp; readonly beside?: RegExp }
  /** For a family whose policies lie in repositories, among files of every sort. None of those may refuse the folder. */
  readonly repository?: {
    /** The files that are needed beside those that are named like its own. */
    companionsIn(paths: readonly string[]): string[]
    /** Whether the file has a program run on others. */
    isRendering(path: string): boolean
  }
  /** Whether a policy has a start state of its own. Where it has none, a question says who starts. */
  readonly hasStartState: boolean
  /** Present where its policies have actors: what they are called, and how an audit asks about them. */
  readonly actors?: ActorTerms
  /** Leaves out what its own fields say by default, so that questions which ask the same look the same. */
  withoutDefaults?(question: Question): Question
  /** What its own fields add to a question's title. */
  qualifiers?(question: Question): string[]
  /** The actor in a step's label, where that is one of this family's and says more than the actor. */
  actorIn?(label: string): string | undefined
  /** Queries on an opened policy, named `KIND.QUERY`. It is given zod, which the command line must not load. */
  channels?(kit: ChannelKit): object
  /** Other names of shared channels. */
  readonly channelAliases?: Readonly<Record<string, string>>
}

export interface Words {
  /** For a badge: "SELinux". */
  readonly name: string
  /** For a heading: "SELinux policy". */
  readonly title: string
  /** In a sentence: "an SELinux policy", and "SELinux policies". */
  readonly one: string
  readonly many: string
  /** The forms that its files come in, where there are several. */
  readonly forms?: string
  /** What can be added to one of its policies as a file: "module". */
  readonly addition?: string
  /** What `info` lists beside the counts. */
  readonly properties: string
  /** What can be reached: "type". */
  readonly reached: string
}

export interface ActorTerms {
  /** "domain", "service account". */
  readonly noun: string
  /** What an actor does to a `reach`: "become", "get". */
  readonly verb: string
  /** As it follows "can", for a `reach` that the verb does not fit. */
  phraseFor?(reach: string): string | undefined
  /** Where actors belong to tenants that can be set against each other: what a tenant is, such as "namespace". */
  readonly tenant?: string
  /** Whether a finding's cause is the last step of its route, so that the route's stops come before it. */
  readonly isCauseLast?: true
  /** What an audit's questions say, unless the user says otherwise. */
  readonly auditedWith?: Question
  /** Added to a question, it lets every switch have any value. */
  readonly anySwitches?: Question
  /** The question about what actors may do in the ordinary way, which is what a fix should spare. */
  withoutAttacker?(question: Question): Question
}
