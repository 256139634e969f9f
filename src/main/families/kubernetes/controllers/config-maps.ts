const CONFIGURING = /^aws-auth$|(^|-)(argocd-cm|argocd-rbac-cm|argocd-cmd-params-cm|workflow-controller-configmap)$/

/** Whether a controller's settings are read from a ConfigMap of this name. Of the others, no data is kept. */
export function isControllerConfigMap(name: string): boolean {
  return CONFIGURING.test(name)
}
