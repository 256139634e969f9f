import './kubernetes.css'
import type { ReactElement } from 'react'
import { AddRule } from '../../questions/add-rule'
import { Checkbox, TextField } from '../../ui/fields'
import type { ConditionsProps } from '../view'

const ESCAPE = 'escape'

function ClusterFields({ question, onChange }: Omit<ConditionsProps, 'revisionId'>): ReactElement {
  return (
    <>
      <TextField
        label="Default namespace"
        placeholder="default"
        value={question.namespace ?? ''}
        onChange={(text) => onChange({ ...question, namespace: text.trim() || undefined })}
        mono
      />
      <TextField
        label="Kubernetes version"
        placeholder="any maintained"
        value={question.kubeVersion ?? ''}
        onChange={(text) => onChange({ ...question, kubeVersion: text.trim() || undefined })}
        mono
      />
    </>
  )
}

function AlternativeField({ question, onChange }: Omit<ConditionsProps, 'revisionId'>): ReactElement {
  return (
    <TextField
      label="Only in"
      placeholder="each overlay in turn"
      value={question.alternatives?.join(', ') ?? ''}
      onChange={(text) => onChange({ ...question, alternatives: text.trim() ? text.trim().split(/, +/) : undefined })}
      mono
    />
  )
}

export function Settings(props: ConditionsProps): ReactElement {
  return (
    <>
      <div className="cluster-settings">
        <ClusterFields {...props} />
        <AlternativeField {...props} />
      </div>
      <p className="muted small">
        Manifests that name no namespace are read into the default one, as <code>kubectl apply -n</code> would. With no
        version, what any maintained version allows is allowed.
      </p>
    </>
  )
}

/** What the manifests do not say about their cluster. */
export function Conditions({ question, onChange }: ConditionsProps): ReactElement {
  const { exclude = [] } = question
  const others = exclude.filter((name) => name !== ESCAPE)
  return (
    <div className="cluster-conditions">
      <ClusterFields question={question} onChange={onChange} />
      {question.alternatives && <AlternativeField question={question} onChange={onChange} />}
      <div className="row cluster-switch">
        <Checkbox
          isSelected={!exclude.includes(ESCAPE)}
          onChange={(isOn) =>
            onChange({ ...question, exclude: isOn ? (others.length > 0 ? others : undefined) : [...others, ESCAPE] })
          }
          label="Follow escapes from a pod to its node"
        />
      </div>
      <AddRule question={question} onChange={onChange} example="Role shop/ci: create pods,jobs.batch" />
    </div>
  )
}
