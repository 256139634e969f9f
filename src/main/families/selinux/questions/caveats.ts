import type { Question } from '../../../../shared/api/question'
import { trustAssumptions } from '../../../../shared/model/trust'
import { distinct } from '../../collections'
import { nameOf } from '../binary/policy-db'
import { initialContext } from '../rules/contexts'
import { counted, listed, settings } from '../rules/wording'
import type { Label, Machine } from '../semantics/machine'
import type { Scenario } from './scenario'

const RULE_CHANGES = ['setenforce', 'load_policy', 'setbool']

/** What an answer takes for granted. */
export function assumptions(
  { index: { db }, semantics, booleans, origins, files, processes, interpreters, steps }: Scenario,
  question: Question,
): string[] {
  const isKernel = semantics !== 'types'
  const isControl = semantics === 'control'
  const given = settings([...booleans.given].map(([boolean, on]) => [nameOf(db.booleans, boolean), on]))
  const free = isKernel ? 'Each step may choose the booleans anew' : 'Rules count whatever their booleans are'
  const usual = isKernel && question.booleans !== 'any' ? 'Booleans have their stored values' : free
  const fileCount = [...(files?.values() ?? [])].flat().length
  const lines = [
    !isKernel &&
      'Only type rules count, as in sedta: users, roles, constraints, MLS, type bounds and permissive domains are left out.',
    db.booleans.all.length > 0 &&
      `${usual}${booleans.given.size > 0 ? `, except ${given}` : ''}${isControl ? ', unless the attacker can set them' : ''}.`,
    isKernel &&
      origins.some(({ context }) => !context) &&
      'A type stands for each of its valid contexts in a role that may run it.',
    files
      ? `The only executables are the ${counted(fileCount, 'file')} of the snapshot${isControl ? ', and those that the attacker plants' : ': none is created or relabelled'}.`
      : `An executable of every type exists${isKernel ? ', with any valid user, role and range' : ''}.`,
    isKernel && 'SELinux is enforcing. No-new-privileges, nosuid mounts and file modes stop nothing.',
    ...(isControl
      ? [
          `Victims are ${processes ? 'the processes of the snapshot' : 'processes in any valid context'}. One runs a planted file only where a type_transition makes it a domain's program.`,
          `Interpreters: ${listed(
            interpreters.map((type) => nameOf(db.types, type)),
            'and',
            Infinity,
          )}. Any other program runs the attacker's code only by an exploit.`,
          'The attacker is root. Asking a daemon, changing its configuration, its libraries or a raw device, and mounting with a chosen label are not followed.',
        ]
      : ['A process changes context only by execve or setcon, not by taking over another process.']),
    !isKernel && 'A context asked for with setexeccon is not carried across a setcon.',
    !!steps && `Added steps: ${listed(steps.commands, 'and', Infinity)}.`,
    ...trustAssumptions(question.trust),
    !!question.exclude?.length && `Taken as absent: ${listed(question.exclude, 'and', Infinity)}.`,
    ...(question.addRules ?? []).map((rule) => `Added: ${rule}`),
    ...(question.cutRules ?? []).map((rule) => `Taken out: ${rule}`),
  ]
  return lines.filter((line) => line !== false)
}

/** Warns of the labels that are not held to the rules, or that can change them. */
export function powerWarnings(machine: Machine, labels: readonly Label[]): string[] {
  const { index, semantics } = machine.scenario
  const { db } = index
  const typesOf = (some: readonly Label[]): string[] => distinct(some.map((label) => machine.typeOf(label)))
  const warnings: string[] = []
  const permissive = typesOf(labels).filter((name) => db.permissive.has(db.types.byName.get(name)?.value ?? 0))
  if (permissive.length > 0) {
    const consequence =
      semantics === 'kernel'
        ? ' It can therefore become any type.'
        : ' The types semantics ignores that; the kernel semantics does not.'
    warnings.push(`${listed(permissive)} can be reached, and a permissive domain passes every check.${consequence}`)
  }
  const security = initialContext(db, 'security')
  const powers = RULE_CHANGES.flatMap((permission) => {
    const access = {
      targets: security ? index.setOf([security.type]) : index.allTypes(),
      className: 'security',
      permission,
    }
    const holders = new Set<string>()
    for (const label of labels)
      if (!holders.has(machine.typeOf(label)) && machine.holds(label, access)) holders.add(machine.typeOf(label))
    const types = [...holders].filter((name) => !permissive.includes(name))
    return types.length > 0 ? [`${permission} (${listed(types, 'and', 4)})`] : []
  })
  if (powers.length > 0) {
    warnings.push(
      `Domains that are reached can change the rules, which this answer does not follow: ${powers.join(', ')}.`,
    )
  }
  return warnings
}
