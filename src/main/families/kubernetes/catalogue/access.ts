// Identities, credentials, RBAC and admission.

import {
  clusterWide,
  type Effects,
  type Entry,
  harmless,
  NO_CREDENTIAL,
  namespaced,
  notFollowed,
  step,
  withStatus,
} from './entry'

const RBAC = 'rbac.authorization.k8s.io'
const CERTIFICATES = 'certificates.k8s.io'
const CSR = `certificatesigningrequests.${CERTIFICATES}`
const ADMISSION = 'admissionregistration.k8s.io'

const BINDINGS: Effects = {
  read: NO_CREDENTIAL,
  write: step('createBinding'),
  change: step('editBinding'),
}
const ROLES: Effects = {
  read: NO_CREDENTIAL,
  write: step('widenRole', 'lendRules', 'emptyRole'),
  escalate: step('widenRole'),
  bind: step('createBinding', 'editBinding'),
}
const ANSWERS = { create: harmless('It answers a question, and changes nothing.') }
const UNSEEN_BY_RBAC = { impersonate: harmless('RBAC does not look at it.') }
const ONLY_REFUSES = harmless('No request is taken to be refused by admission, so there is nothing to lift.')
const SEES_SECRETS = notFollowed(
  'everything',
  'any',
  'a webhook sees each Secret that is written and each token that is reviewed',
)
const QUOTING: Effects = { remove: ONLY_REFUSES, 'create,change': step('readToken', 'makeToken') }
const FILLED_IN = 'it may be filled in with any account’s token, which the pod that uses it then sees'
const CERTIFYING = step('signCertificate', 'nodeCertificate')
const NEEDS_KEY = harmless('A certificate is worth nothing without the signer’s key, which the API does not hold.')

export const ACCESS: readonly Entry[] = [
  namespaced('serviceaccounts ServiceAccount sa', {
    read: NO_CREDENTIAL,
    'create,patch,remove': step('createAccount'),
    change: [
      step('automountToken'),
      notFollowed('accounts', 'accountsOfPods', 'a node may read a token that is named as a pull secret', 'node'),
    ],
    impersonate: step('impersonate'),
  }),
  namespaced('serviceaccounts/token', { create: step('requestToken') }),
  namespaced('secrets Secret', {
    'read,change,remove': step('readToken', 'readBootstrapToken'),
    all: step('makeToken'),
    write: step('bootstrapToken'),
    'create,change': notFollowed('pods', 'usedByPods', 'a pod that uses it may run what it holds'),
    create: notFollowed('accounts', 'usedByPods', FILLED_IN),
    change: notFollowed('accounts', 'tokensOfPods', FILLED_IN),
  }),
  clusterWide('namespaces Namespace ns', {
    read: NO_CREDENTIAL,
    'create,patch': step('createNamespace'),
    change: step('relaxPodSecurity'),
    delete: harmless('Its bindings go with it, so to make it again gives no more than a new one.'),
  }),
  clusterWide('namespaces/status', { get: NO_CREDENTIAL, change: step('relaxPodSecurity') }),
  clusterWide('namespaces/finalize', { update: step('relaxPodSecurity') }),

  clusterWide('users', { impersonate: step('impersonate') }),
  clusterWide('groups', { impersonate: step('impersonateGroup', 'joinGroup') }),
  clusterWide('uids.authentication.k8s.io', UNSEEN_BY_RBAC),
  clusterWide('userextras.authentication.k8s.io', UNSEEN_BY_RBAC),
  ...['users', 'groups'].map((plural) =>
    clusterWide(`${plural}.authentication.k8s.io`, { 'impersonate:user-info': step('impersonateWithin') }),
  ),
  namespaced('serviceaccounts.authentication.k8s.io', { 'impersonate:serviceaccount': step('impersonateWithin') }),
  clusterWide('nodes.authentication.k8s.io', {
    'impersonate:arbitrary-node,impersonate:associated-node': step('impersonateWithin'),
  }),
  clusterWide('tokenreviews.authentication.k8s.io TokenReview', ANSWERS),
  clusterWide('selfsubjectreviews.authentication.k8s.io SelfSubjectReview', ANSWERS),
  clusterWide('subjectaccessreviews.authorization.k8s.io SubjectAccessReview', ANSWERS),
  clusterWide('selfsubjectaccessreviews.authorization.k8s.io SelfSubjectAccessReview', ANSWERS),
  clusterWide('selfsubjectrulesreviews.authorization.k8s.io SelfSubjectRulesReview', ANSWERS),
  namespaced('localsubjectaccessreviews.authorization.k8s.io LocalSubjectAccessReview', ANSWERS),

  namespaced(`roles.${RBAC} Role`, ROLES),
  clusterWide(`clusterroles.${RBAC} ClusterRole`, ROLES),
  namespaced(`rolebindings.${RBAC} RoleBinding`, BINDINGS),
  clusterWide(`clusterrolebindings.${RBAC} ClusterRoleBinding`, BINDINGS),

  clusterWide(`${CSR} CertificateSigningRequest csr`, {
    'create,patch,remove': step('signCertificate'),
    all: step('nodeCertificate'),
  }),
  clusterWide(`${CSR}/approval`, { get: step('nodeCertificate'), change: CERTIFYING }),
  clusterWide(`${CSR}/status`, { 'get,change': step('nodeCertificate') }),
  clusterWide(`${CSR}/nodeclient`, { create: step('nodeCertificate') }),
  clusterWide(`${CSR}/selfnodeclient`, { create: harmless('A node renews the certificate that it has.') }),
  clusterWide(`signers.${CERTIFICATES}`, { approve: CERTIFYING, 'sign,attest': NEEDS_KEY }),
  clusterWide(`clustertrustbundles.${CERTIFICATES} ClusterTrustBundle`, {
    all: harmless('It changes which servers a pod trusts. The API server does not go by it.'),
  }),
  namespaced(`podcertificaterequests.${CERTIFICATES} PodCertificateRequest`, {
    'read,change,remove': harmless('A request cannot be changed, and holds no private key.'),
    create: notFollowed('namespace', 'any', 'a signer may certify the attacker’s key as a pod’s'),
  }),
  namespaced(`podcertificaterequests.${CERTIFICATES}/status`, { 'get,change': NEEDS_KEY }),

  clusterWide(`mutatingwebhookconfigurations.${ADMISSION} MutatingWebhookConfiguration`, {
    read: NO_CREDENTIAL,
    write: step('webhook'),
    change: notFollowed('everything', 'unlistedAdmission', 'the input lacks it, but it may well be there'),
  }),
  clusterWide(`validatingwebhookconfigurations.${ADMISSION} ValidatingWebhookConfiguration`, {
    read: NO_CREDENTIAL,
    remove: ONLY_REFUSES,
    'create,change': [step('readToken', 'makeToken'), SEES_SECRETS],
  }),
  policy('MutatingAdmissionPolicy', { write: step('admissionPolicy') }),
  policy('MutatingAdmissionPolicyBinding', {
    remove: ONLY_REFUSES,
    'create,change': [
      step('admissionPolicy'),
      notFollowed('everything', 'mutatingPolicies', 'it may apply a policy elsewhere, or with other parameters'),
    ],
  }),
  ...withStatus(policy('ValidatingAdmissionPolicy', QUOTING)),
  policy('ValidatingAdmissionPolicyBinding', QUOTING),
  ...['policy PodSecurityPolicy psp', 'extensions'].map((names) =>
    clusterWide(
      `podsecuritypolicies.${names}`,
      { 'all,use': harmless('These policies are not taken to refuse any pod.') },
      25,
    ),
  ),
  clusterWide(
    'auditsinks.auditregistration.k8s.io AuditSink',
    {
      'read,remove': NO_CREDENTIAL,
      'create,change': notFollowed('everything', 'any', 'a sink is sent requests and answers, where it is on'),
    },
    19,
  ),
]

function policy(kind: string, effects: Effects): Entry {
  const plural = `${kind.toLowerCase().replace(/y$/, 'ie')}s`
  return clusterWide(`${plural}.${ADMISSION} ${kind}`, { read: NO_CREDENTIAL, ...effects })
}
