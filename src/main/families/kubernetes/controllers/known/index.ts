import type { Controller } from '../controller'
import { ARGO_CD } from './argo-cd'
import { ARGO_WORKFLOWS } from './argo-workflows'
import { CERT_MANAGER } from './cert-manager'
import { EKS } from './eks'
import { EXTERNAL_SECRETS_OPERATOR } from './external-secrets'
import { FLUX } from './flux'
import { KUBEVIRT } from './kubevirt'
import { KYVERNO } from './kyverno'
import { OPENSHIFT } from './openshift'
import { PROMETHEUS_OPERATOR } from './prometheus-operator'
import { TEKTON } from './tekton'

export const CONTROLLERS: readonly Controller[] = [
  FLUX,
  ARGO_CD,
  EKS,
  OPENSHIFT,
  ARGO_WORKFLOWS,
  TEKTON,
  PROMETHEUS_OPERATOR,
  KUBEVIRT,
  CERT_MANAGER,
  EXTERNAL_SECRETS_OPERATOR,
  KYVERNO,
]
