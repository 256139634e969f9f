import { printNotes } from '../../src/shared/families/reading-notes'

export const CHART = {
  id: 'chart:charts/wiki',
  what: 'The chart charts/wiki was not rendered, and may grant something.',
  remedy: 'Put helm on the PATH, or render it yourself and give the output.',
}

export function notesWith(...gaps: (typeof CHART & { digest?: string })[]) {
  return printNotes({ gaps })
}

const ACCOUNTS = ['app', 'web'].map(
  (name) => `{apiVersion: v1, kind: ServiceAccount, metadata: {name: ${name}, namespace: team}}`,
)

/** team/app and team/web, of which those named are administrators. */
export function cluster(...admins: string[]) {
  const bindings = admins.map(
    (name) => `apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata:
  name: ${name}-admin
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: ClusterRole, name: cluster-admin}
subjects:
  - {kind: ServiceAccount, name: ${name}, namespace: team}`,
  )
  const reader = `apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata: {name: viewers, namespace: team}
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: ClusterRole, name: view}
subjects:
  - {kind: ServiceAccount, name: web, namespace: team}`
  return `${[reader, ...ACCOUNTS, ...bindings].join('\n---\n')}\n`
}

export const TO_ADMIN = { from: 'team/app', reach: 'cluster-admin' }
