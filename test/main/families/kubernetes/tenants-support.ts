import { audit } from '../../../../src/main/operations/audit/audit'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import { isOpen, judgeAudit } from '../../../../src/shared/audit/judge'
import { account, binding, CLUSTER_ADMIN, guarded, open, pod, role } from './support'

const BUILT_IN = ['default', 'kube-system', 'kube-public', 'kube-node-lease']

/** A namespace that refuses privileged pods, with the account `app` and a pod that runs as it. */
export const team = (name) => [guarded(name), account(`${name}/app`), pod(`${name}/web`, 'app')]

/** Three teams, in a cluster from which no pod escapes. */
export const TEAMS = [
  CLUSTER_ADMIN,
  BUILT_IN.map(guarded),
  ...['red', 'blue', 'green'].map(team),
  role('reader', ['get secrets']),
]

/** Lets the subject read the namespace's Secrets. */
export const reads = (namespace, subject) => binding(`${namespace}/${subject.replace(/\W/g, '-')}`, 'reader', [subject])

export const audited = (objects, question = {}) => audit(open(...objects), { question, options: DEFAULT_OPTIONS })

export const titlesOf = ({ findings }) =>
  findings.map(({ severity, expected, title }) => `${expected ? 'expected' : severity}: ${title}`)

/** What `--baseline` would fail on, as `SOURCE → TARGET`. */
export function newsSince(before, after) {
  const { findings } = judgeAudit(after, [], JSON.parse(JSON.stringify(before)))
  return findings
    .filter((each) => isOpen(each) && each.change && ['critical', 'high'].includes(each.severity))
    .flatMap(({ worsened }) => worsened.filter(({ source }) => !after.privileged.includes(source)))
    .map(({ source, target }) => `${source} → ${target}`)
}
