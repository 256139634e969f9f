// All that is kept of a Secret.

export const BOOTSTRAP_TYPE = 'bootstrap.kubernetes.io/token'
