# A web shop, its build system and its platform team. Every namespace enforces Pod Security, and nobody is bound to
# cluster-admin. Can whoever breaks into the storefront get there all the same?
apiVersion: v1
kind: List
items:
  - {
      apiVersion: v1,
      kind: Namespace,
      metadata: { name: shop, labels: &guarded { pod-security.kubernetes.io/enforce: restricted } },
    }
  - { apiVersion: v1, kind: Namespace, metadata: { name: ci, labels: *guarded } }
  - { apiVersion: v1, kind: Namespace, metadata: { name: platform, labels: *guarded } }
---
apiVersion: apps/v1
kind: Deployment
metadata: { name: storefront, namespace: shop }
spec:
  selector: { matchLabels: { app: storefront } }
  template:
    metadata: { labels: { app: storefront } }
    spec:
      serviceAccountName: storefront
      containers: [{ name: web, image: example.org/shop/storefront:4.2 }]
---
# The storefront reads its settings, and starts a job to build the search index.
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata: { name: storefront, namespace: shop }
rules:
  - apiGroups: [""]
    resources: [configmaps]
    verbs: [get, list, watch]
  - apiGroups: [batch]
    resources: [jobs]
    verbs: [get, create]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata: { name: storefront, namespace: shop }
roleRef: { apiGroup: rbac.authorization.k8s.io, kind: Role, name: storefront }
subjects:
  - { kind: ServiceAccount, name: storefront }
---
# The release bot follows builds, and looks into a runner that hangs.
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata: { name: build-watcher, namespace: ci }
rules:
  - apiGroups: [""]
    resources: [pods, pods/log, pods/exec]
    verbs: [get, list]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata: { name: build-watcher, namespace: ci }
roleRef: { apiGroup: rbac.authorization.k8s.io, kind: Role, name: build-watcher }
subjects:
  - { kind: ServiceAccount, name: release-bot, namespace: shop }
---
apiVersion: apps/v1
kind: StatefulSet
metadata: { name: runner, namespace: ci }
spec:
  selector: { matchLabels: { app: runner } }
  template:
    metadata: { labels: { app: runner } }
    spec:
      serviceAccountName: runner
      containers: [{ name: runner, image: example.org/ci/runner:17 }]
---
# The runner may roll out one deployment of the platform, and no other.
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata: { name: roll-out-status-page, namespace: platform }
rules:
  - apiGroups: [apps]
    resources: [deployments]
    resourceNames: [status-page]
    verbs: [get, patch]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata: { name: roll-out-status-page, namespace: platform }
roleRef: { apiGroup: rbac.authorization.k8s.io, kind: Role, name: roll-out-status-page }
subjects:
  - { kind: ServiceAccount, name: runner, namespace: ci }
---
apiVersion: apps/v1
kind: Deployment
metadata: { name: status-page, namespace: platform }
spec:
  selector: { matchLabels: { app: status-page } }
  template:
    metadata: { labels: { app: status-page } }
    spec:
      automountServiceAccountToken: false
      containers: [{ name: page, image: example.org/platform/status-page:1.9 }]
---
# Two duties, kept apart on purpose: one account writes bindings, and another may hand out any role.
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata: { name: onboarding }
rules:
  - apiGroups: [rbac.authorization.k8s.io]
    resources: [clusterrolebindings]
    verbs: [get, list, create]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata: { name: onboarding }
roleRef: { apiGroup: rbac.authorization.k8s.io, kind: ClusterRole, name: onboarding }
subjects:
  - { kind: ServiceAccount, name: onboarding, namespace: platform }
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata: { name: access-review }
rules:
  - apiGroups: [rbac.authorization.k8s.io]
    resources: [clusterroles]
    verbs: [get, list, bind]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata: { name: access-review }
roleRef: { apiGroup: rbac.authorization.k8s.io, kind: ClusterRole, name: access-review }
subjects:
  - { kind: ServiceAccount, name: access-review, namespace: platform }
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata: { name: developers, namespace: shop }
roleRef: { apiGroup: rbac.authorization.k8s.io, kind: ClusterRole, name: view }
subjects:
  - { kind: Group, name: developers, apiGroup: rbac.authorization.k8s.io }
---
apiVersion: v1
kind: List
items:
  - { apiVersion: v1, kind: ServiceAccount, metadata: { name: storefront, namespace: shop } }
  - { apiVersion: v1, kind: ServiceAccount, metadata: { name: release-bot, namespace: shop } }
  - { apiVersion: v1, kind: ServiceAccount, metadata: { name: runner, namespace: ci } }
  - { apiVersion: v1, kind: ServiceAccount, metadata: { name: onboarding, namespace: platform } }
  - { apiVersion: v1, kind: ServiceAccount, metadata: { name: access-review, namespace: platform } }
