/** The kinds whose controller fetches manifests and applies them, by API group. */
const INSTALLERS: Readonly<Record<string, readonly string[]>> = {
  'kustomize.toolkit.fluxcd.io': ['Kustomization'],
  'helm.toolkit.fluxcd.io': ['HelmRelease'],
  'helm.fluxcd.io': ['HelmRelease'],
  'fluxcd.controlplane.io': ['FluxInstance', 'ResourceSet'],
  'argoproj.io': ['Application', 'ApplicationSet'],
  'operators.coreos.com': ['Subscription'],
  'olm.operatorframework.io': ['ClusterExtension'],
  'helm.cattle.io': ['HelmChart'],
  'fleet.cattle.io': ['GitRepo'],
  'helm.crossplane.io': ['Release'],
  'pkg.crossplane.io': ['Provider', 'Configuration'],
  'kappctrl.k14s.io': ['App'],
  'packaging.carvel.dev': ['PackageInstall'],
  'configsync.gke.io': ['RootSync', 'RepoSync'],
  'addons.cluster.x-k8s.io': ['ClusterResourceSet', 'HelmChartProxy'],
  'apps.open-cluster-management.io': ['Subscription'],
}

export function isInstaller(group = '', kind = ''): boolean {
  return Object.hasOwn(INSTALLERS, group) && !!INSTALLERS[group]?.includes(kind)
}
