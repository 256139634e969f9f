export const CLUSTER_ADMIN = 'cluster-admin'
export const NAMESPACE_NAME = /^[a-z0-9]([-a-z0-9]*[a-z0-9])?$/
