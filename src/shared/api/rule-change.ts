/** A change to a policy's own text, with rules written as for `--cut-rule`. Given both, one takes the other's place. */
export interface RuleChange {
  remove?: string
  add?: string
}
