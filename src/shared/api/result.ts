export type Verdict = 'safe' | 'unsafe' | 'unknown'

export interface Change {
  op: 'add' | 'remove' | 'set' | 'unset' | 'create' | 'destroy'
  component: string
  args: string[]
  /** For a map. A record changes one `field` at a time. */
  value?: string
  field?: string
  /** The value that a `set` replaced, or that an `unset` took away. */
  was?: string
}

export interface Transition {
  from: string
  to: string
  via: string | null
}

export interface WitnessStep {
  command: string
  args: Record<string, string>
  changes: Change[]
  /** The clauses, or for an imported policy its rules, that allow the step. */
  because: string[]
  /** The step in an importer's own words. */
  summary?: string
  transition?: Transition
  /** The boolean values that the step relies on. */
  booleans?: Record<string, boolean>
  /** Where an attacker is followed: what the step takes besides the rules. */
  takes?: 'nothing' | 'victim' | 'exploit'
}

export interface Proof {
  method: string
  explanation: string
  /** The separate findings that the explanation rests on. */
  reasons?: string[]
}

/** What became of a claim that the model's author made. */
export interface InvariantStatus {
  name: string
  status: 'proved' | 'broken' | 'undecided'
  /** What proved it. */
  method?: string
  /** The steps after which it fails. The last one breaks it. */
  witness?: WitnessStep[]
  /** The step that could not be shown to keep it. */
  obstacle?: string
}

export type StopReason = 'time' | 'memory' | 'cancelled' | 'inconclusive' | 'incomplete'

/** Why there is no verdict. */
export interface Unknown {
  reason: StopReason
  covered: string[]
  advice: string
}

export interface GraphNode {
  id: string
  kind: 'source' | 'sink' | 'command'
  /** The command's name; the leak's name for the sink. */
  title: string
  /** The bound labels in short, such as `user_t → newrole_t`. */
  detail: string
  /** The bound labels by parameter. */
  labels: Record<string, string>
  /** Indexes into the witness of the steps that run this vertex. */
  steps: number[]
  /** In a comparison: only one side has it. */
  change?: 'gained' | 'lost'
}

export interface GraphEdge {
  from: string
  to: string
  /** What `from` brings about and `to` needs. */
  label: string
  onWitness: boolean
  change?: GraphNode['change']
}

/** The command dependency graph, or the part of a large one that is nearest to the witness. */
export interface DependencyGraph {
  nodes: GraphNode[]
  edges: GraphEdge[]
  /** Whether the whole graph is larger than this. */
  truncated: boolean
}

export interface Stats {
  milliseconds: number
  seed: number
  strategy: string
  /** Counts of work, such as `vertices`, `paths` and `states`. */
  [count: string]: number | string
}

/** What the engine found. */
export interface Analysis {
  verdict: Verdict
  witness?: WitnessStep[]
  /** Values for the leak's outer `exists` in the witness's last state. */
  leaked?: Record<string, string>
  shortest?: true
  proof?: Proof
  unknown?: Unknown
  /** Present where the model states any. They never change a verdict, but a proved one may help to reach it. */
  invariants?: InvariantStatus[]
  graph?: DependencyGraph
  stats: Stats
}

export interface Progress {
  /** What is going on, as a short phrase. */
  phase: string
  milliseconds: number
  /** What has been covered so far: the report for a run that is cut off from outside. */
  covered: string[]
}
